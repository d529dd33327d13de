// A number's five bytes, drawn as forty bits that can be flipped.

import { el } from "./dom";

type Part = "exponent" | "sign" | "mantissa" | "spare";

const FLOATING: [Part, string][] = [
  ["exponent", "exponent: a power of two, plus 128"],
  ["sign", "sign"],
  ["mantissa", "mantissa: the binary digits that follow 0.1"],
];
const WHOLE: [Part, string][] = [
  ["exponent", "an exponent of 0 marks a small whole number"],
  ["sign", "sign"],
  ["mantissa", "the number, low byte first"],
];

export function isBytes(text: string): boolean {
  return /^0x[\dA-F]{10}$/i.test(text);
}

/** The drawing is made once and then changed, so that a bit keeps the keyboard's focus. */
export class Bits {
  readonly element: HTMLElement;
  readonly #bits: HTMLButtonElement[];
  readonly #bytes = Array.from({ length: 5 }, () => el("code"));
  readonly #key = el("p", { className: "key" });
  #value = 0n;

  /** `flip` is given the bytes with one bit changed, and that bit's place. */
  constructor(title: string, flip: (bytes: string, place: number) => void) {
    this.#bits = Array.from({ length: 40 }, (_, place) =>
      el("button", {
        type: "button",
        tabIndex: place === 0 ? 0 : -1,
        onclick: () => flip(spelt(this.#value ^ (1n << BigInt(39 - place))), place),
        onkeydown: (event) => {
          const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -8, ArrowDown: 8 }[event.key];
          if (!move) return;
          event.preventDefault();
          this.focus((place + move + 40) % 40);
        },
      }),
    );
    const bytes = this.#bytes.map((label, byte) =>
      el("div", {}, el("div", {}, ...this.#bits.slice(8 * byte, 8 * byte + 8)), label),
    );
    const row = el("div", { className: "bits", role: "group", ariaLabel: title }, ...bytes);
    this.element = el("section", { hidden: true }, el("h3", {}, title), row, this.#key);
  }

  /** Draws `bytes`, or hides the drawing if they are a report or a fault. */
  show(bytes: string): void {
    this.element.hidden = !isBytes(bytes);
    if (this.element.hidden) return;
    this.#value = BigInt(bytes);
    const isWhole = bytes.startsWith("0x00");
    this.#bits.forEach((bit, place) => {
      const digit = String((this.#value >> BigInt(39 - place)) & 1n);
      const className = partOf(place, isWhole);
      const [ariaLabel, ariaPressed] = [
        `bit ${place + 1}, in the ${className}`,
        String(digit === "1"),
      ];
      Object.assign(bit, { textContent: digit, className, ariaLabel, ariaPressed });
    });
    this.#bytes.forEach((label, byte) => {
      label.textContent = bytes.slice(2 + 2 * byte, 4 + 2 * byte).toUpperCase();
    });
    const key = (isWhole ? WHOLE : FLOATING).map(([className, text]) =>
      el("span", { className }, text),
    );
    this.#key.replaceChildren(...key);
  }

  focus(place: number): void {
    this.#bits.forEach((bit, other) => {
      bit.tabIndex = other === place ? 0 : -1;
    });
    this.#bits[place]?.focus();
  }
}

function partOf(place: number, isWhole: boolean): Part {
  if (place < 8) return "exponent";
  if (place < (isWhole ? 16 : 9)) return "sign";
  return isWhole && place >= 32 ? "spare" : "mantissa";
}

function spelt(value: bigint): string {
  return `0x${value.toString(16).toUpperCase().padStart(10, "0")}`;
}
