import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { Calculator, NOTICE } from "spectrum-sin";
import { launch, PAGE, tape } from "./browser.js";

const browser = await launch();
after(() => browser.close());

/** A test on the page at `link`. It also fails on any error or any request to the network. */
function onPage(title, link, work, options = {}) {
  test(title, async () => {
    const page = await browser.newPage(options);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()),
    );
    await page.goto(PAGE + link);
    const sees = (text, where = "main") =>
      page
        .locator(`${where} >> visible=true`)
        .getByText(text)
        .filter({ visible: true })
        .first()
        .waitFor();
    const press = (name) => page.getByRole("button", { name, exact: true }).last().click();
    await work({ page, sees, press });
    assert.deepEqual(faults, []);
    await page.close();
  });
}

async function drop(page, name, bytes) {
  await page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, [...bytes]],
  );
}

/** Opens the address afresh, once it has this `key`. */
async function reopen(page, key) {
  await page.waitForFunction((key) => location.href.includes(key), key);
  await page.reload();
}

onPage("it opens on SIN .5, answered", "", async ({ page, sees, press }) => {
  await sees(/^0\.47942554$/);
  await sees("0x7F757743A1");
  await sees(NOTICE, "footer");
  assert.equal(await page.locator("#ask mark").textContent(), ".5");
  await press("Watch the ROM work it out");
  assert.equal(await page.locator("#watch [name=x]").inputValue(), "0x7F7FFFFFFF");
  await press("Ask");
  await press("SIN -411775");
  await sees("the ROM's INT has a bug");
  await page.goBack();
  await sees(/^0\.47942554$/);
});

onPage("a sample of the expression vectors", "", async ({ page, sees }) => {
  const lines = readFileSync("../tests/vectors/expressions.csv", "utf8").trim().split(/\r?\n/);
  const sample = lines.filter((_, index) => index % 8 === 1).map((line) => line.split(","));
  assert.ok(sample.length > 30);
  for (const [expression, bytes, printed] of sample) {
    await page.locator("[name=expr]").fill("");
    await sees("Type an expression");
    await page.locator("[name=expr]").fill(expression);
    await sees("agrees with the ROM");
    assert.deepEqual(await page.locator(".bytes").allTextContents(), [bytes, bytes], expression);
    if (printed) assert.equal(await page.locator(".screen").textContent(), printed);
  }
});

onPage("a link may be written by hand or by a form", "?expr=1+2", async ({ page, sees }) => {
  await sees(/^3$/);
  await page.goto(`${PAGE}?${new URLSearchParams({ expr: "4 + 3 AND 1" })}`);
  await sees(/^7$/);
  await page.goto(`${PAGE}?expr=%E0%&view=none&step=-x#rom=!`);
  await sees("the file in this link is damaged");
});

onPage("a bad expression is shown at its place, as text", "?expr=2*(3", async ({ page, sees }) => {
  await sees("at column 3: this bracket is never closed");
  assert.equal(await page.locator("#ask mark").textContent(), "(");
  await page.locator("[name=expr]").fill("1<img src=a onerror=alert(1)>");
  await sees("img is not one of the numeric keywords");
  assert.equal(await page.locator("img").count(), 0);
});

onPage("a bit is flipped by mouse and by keyboard", "?expr=1/2", async ({ page, sees, press }) => {
  await press("bit 9, in the sign");
  await sees(/^-0\.5$/);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await sees(/^-1$/);
  await reopen(page, "0x8180000000");
  await sees(/^-1$/);
});

onPage("Watch steps to the result", "?view=watch", async ({ page, sees, press }) => {
  await sees("drops the whole turns");
  await press("Step ▶");
  assert.match(await page.locator(".literals [aria-current]").textContent(), /^get-argt/);
  for (let stage = 0; stage < 3; stage++) await press("Next stage ▶▶");
  await sees("Chebyshev");
  await reopen(page, "step=");
  await page.locator(".stages button").last().click();
  await sees("137,014 T-states");
  assert.match(await page.locator(".stack").textContent(), /0x7F757743A3$/);
  await page.locator("#watch [name=fn]").selectOption("asn");
  await sees("Reduce, for LN (1 − x²)");
  await page.locator("#watch [name=fn]").selectOption("ln");
  await page.locator("#watch [name=x]").fill("-1");
  await sees("result = A Invalid argument");
});

onPage("Sweep zooms to single values, and opens one", "?view=sweep", async ({ page, sees }) => {
  await sees("the ROM has confirmed 1,200 of the 1,200");
  const { x, y, width } = await page.locator(".u-over").boundingBox();
  await page.mouse.move(x + 0.4 * width, y + 50);
  await page.mouse.down();
  await page.mouse.move(x + 0.5 * width, y + 50, { steps: 4 });
  await page.mouse.up();
  await page.waitForURL(/view=sweep&from=0\.6\d+&to=0\.78/);
  for (let zoom = 0; zoom < 7; zoom++) {
    await sees(/^SIN 0\.[67]/, ".reading");
    const before = await page.locator(".plot canvas").elementHandle();
    await page.locator(".plot").press("+");
    await before.waitForElementState("hidden");
  }
  await sees("Every five-byte value in this range has its own dot");
  await page.locator(".u-over").click();
  await sees("agrees with the ROM");
  await page.waitForURL(/expr=SIN%20x&x=0x80/);
});

onPage(
  "Run shows output, the screen and close calls",
  "?view=run",
  async ({ page, sees, press }) => {
    await sees("0 OK, 30:1");
    await sees("the loop stopped because i was one unit above 1");
    await page.locator("[name=listing]").fill('10 INPUT a: PRINT PAPER 2;" <b>";a');
    await page.getByText("Answers for INPUT").click();
    await page.locator("[name=input]").fill("6*7");
    await reopen(page, "input=");
    await sees("<b>42", "pre");
    const pixel = await page
      .locator("#run canvas")
      .evaluate((it) => [...it.getContext("2d").getImageData(0, 0, 1, 1).data]);
    assert.deepEqual(pixel, [215, 0, 0, 255]);
    await page.locator("[name=listing]").fill("10 PRINT 1+*2");
    await sees("The program has changed since this run");
    await press("Run");
    await sees("line 1 of the file, column 12");
  },
);

onPage(
  "an endless program leaves the page free, and can be stopped",
  "?view=run#listing=10 PRINT 7%0A20 GO TO 20",
  async ({ page, sees, press }) => {
    await sees("Running, 20:1");
    await press("Ask");
    await sees(/^0\.47942554$/);
    await press("Run");
    await press("Stop");
    await sees("You stopped it, 20:1");
    assert.equal(await page.locator("pre").textContent(), "7\n");
    await press("A sine curve");
    await sees("0 OK, 40:1");
  },
);

onPage(
  "a tape has its hidden numbers checked, and a bad file is refused",
  "",
  async ({ page, sees, press }) => {
    await drop(page, "two.tap", tape("<i>one", "two"));
    await sees("hides 0x8000000000, where the ROM makes 0x7F7FFFFFFF");
    await press("1 <i>one");
    await sees("0 OK, 10:1");
    await page.reload();
    await sees("0 OK, 10:1");
    await drop(page, "cut.tap", tape("cut").subarray(0, 30));
    await sees("a block is cut short");
    await drop(page, "picture.png", [0x89, 0x50, 0, 0, 0, 1]);
    await sees("neither text nor a TAP");
    await drop(page, "plain.bas", Buffer.from("10 PRINT 99\r\n"));
    await sees("99", "pre");
  },
);

onPage("a dropped ROM is used everywhere", "", async ({ page, sees, press }) => {
  const image = new Calculator().image;
  image[0x37d6] = 0xfa;
  await drop(page, "mine.rom", image);
  await sees("an unknown image", "#rom");
  await page.reload();
  for (const [view, text] of Object.entries({
    Ask: "differs from the ROM",
    Sweep: "which are red",
  })) {
    await press(view);
    await sees(text);
  }
  await press("Watch");
  await page.getByRole("button", { name: "Round 6" }).click();
  await sees("The first wrong operation");
  await press("Run");
  await press("A sine curve");
  await sees("mismatches with the model");
  await drop(page, "short.rom", [1, 2, 3]);
  await sees("it has 3 bytes", "#rom");
  await press("Go back to the published ROM");
  await sees("none differs from the model");
});

onPage(
  "no view is wider than a phone",
  "",
  async ({ page, sees, press }) => {
    for (const [view, text] of Object.entries({
      Run: "0 OK",
      Sweep: "confirmed",
      Watch: "Reduce",
      Ask: "ulp",
    })) {
      await press(view);
      await sees(text);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320, view);
    }
  },
  { viewport: { width: 320, height: 640 }, colorScheme: "dark" },
);
