// Measures how long the first answer takes, and the slowest keystroke.

import { launch, PAGE } from "./browser.js";

const ROUNDS = 7;
const TEXT = "SIN (162*PI/180)+ASN .3^2-LN (ACS .1+TAN 1e9)/SQR 2";

/** This runs in the page. It notes each new answer, and each key from its press to the next frame. */
function observe() {
  Object.assign(window, { answers: [], keys: [] });
  new MutationObserver((changes) => {
    if (changes.some(({ target }) => target.className === "answers"))
      window.answers.push(performance.now());
  }).observe(document, { childList: true, subtree: true });
  addEventListener("keydown", ({ timeStamp }) => {
    requestAnimationFrame(() => setTimeout(() => window.keys.push([timeStamp, performance.now()])));
  });
}

async function typeInto(page, name) {
  await page.locator("input[name=expr]").fill("");
  await page.evaluate(() => window.keys.splice(0));
  await page.keyboard.type(TEXT, { delay: 150 });
  await page.waitForTimeout(500);
  const { keys, answers } = await page.evaluate(() => ({
    keys: window.keys,
    answers: window.answers,
  }));
  const slowest = (delay) => Math.max(...keys.map(delay)).toFixed(0);
  const [drawn, answered] = [
    slowest(([down, up]) => up - down),
    slowest(([down]) => answers.find((time) => time > down) - down),
  ];
  console.log(
    `${name}: the slowest of ${keys.length} keys is drawn in ${drawn} ms, and answered in ${answered} ms`,
  );
}

const firsts = [];
for (let round = 1; round <= ROUNDS; round++) {
  const browser = await launch();
  const page = await browser.newPage();
  await page.addInitScript(observe);
  await page.goto(PAGE);
  await page.locator(".screen").waitFor();
  firsts.push(await page.evaluate(() => Math.round(window.answers[0])));
  if (round === ROUNDS) {
    console.log(
      `The first answer, in a new browser each time: ${firsts.sort((a, b) => a - b).join(", ")} ms`,
    );
    await typeInto(page, "Alone");
    await page.getByRole("button", { name: "Run" }).click();
    await page.locator("[name=listing]").fill("10 PRINT SIN RND: GO TO 10");
    await page.locator("#run .primary").click();
    await page.getByRole("button", { name: "Ask" }).click();
    await typeInto(page, "Beside an endless program");
  }
  await browser.close();
}
