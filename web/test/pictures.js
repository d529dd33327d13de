// Saves a picture of each view in the folder that is named, at two widths, in light and in dark.

import { join } from "node:path";
import { launch, PAGE } from "./browser.js";

const VIEWS = {
  ask: ["?expr=1/2-.5", ".screen"],
  watch: ["?view=watch&step=52", ".stack li"],
  sweep: ["?view=sweep", "text=confirmed 1,200"],
  run: ["?view=run", "text=0 OK"],
};

const browser = await launch();
for (const [size, width] of Object.entries({ wide: 1000, phone: 375 })) {
  for (const colorScheme of ["light", "dark"]) {
    const page = await browser.newPage({ viewport: { width, height: 700 }, colorScheme });
    for (const [view, [link, ready]] of Object.entries(VIEWS)) {
      await page.goto(PAGE + link);
      await page.locator(ready).first().waitFor();
      const path = join(process.argv[2] ?? "dist", `${view}-${size}-${colorScheme}.png`);
      await page.screenshot({ path, fullPage: true });
    }
  }
}
await browser.close();
