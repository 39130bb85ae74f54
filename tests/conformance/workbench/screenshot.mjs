// Takes the README's picture of the page: node screenshot.mjs ../../../docs/play.png [light|dark]

import { launch, play } from "./browser.mjs";

const [path, colorScheme = "light"] = process.argv.slice(2);
const browser = await launch();
const { server, address } = await play([]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 820 }, colorScheme });
  await page.goto(address);
  await page.getByText("Program accepts the input").waitFor();
  await page.getByRole("option", { name: "Statement" }).click();
  await page.locator("#input").fill("let area = width * (height + 2);");
  await page.getByText("Statement accepts the input").waitFor();
  await page.locator("#input").blur();
  await page.getByRole("treeitem", { name: "$right=#Binary" }).hover();
  await page.screenshot({ path });
} finally {
  server.kill();
  await browser.close();
}
