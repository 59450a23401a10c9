// `npm run picture`: takes the picture for the README.

import { fileURLToPath } from "node:url";
import { launch, PAGE, ready } from "./browser.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1120, height: 520 } });
await page.goto(PAGE.href);
await ready(page);
await page.click("#play");
await page.waitForTimeout(6700);
await page.screenshot({ path: fileURLToPath(new URL("../../docs/images/page.png", import.meta.url)) });
await browser.close();
