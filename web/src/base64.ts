// Files as text that can stand in a link.

export function encode(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += 0x4000) {
    text += String.fromCharCode(...bytes.subarray(start, start + 0x4000));
  }
  return btoa(text).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function decode(encoded: string): Uint8Array<ArrayBuffer> {
  if (/[^\w+/=-]/.test(encoded) || encoded.length % 4 === 1) {
    throw new Error("the file in this link is damaged; was the link cut short?");
  }
  const text = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
