// Uses the pages of `nez play` and `nez doc` as a person would, with files in the current folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { launch, nez, play } from "./browser.mjs";

const SUM = "Sum = Int {$left '+' $right(Int) #Add }*\nInt = { [0-9]+ #Int } / { '😀' #Smile }\n";
const browser = await launch();
after(() => browser.close());

/** Opens `g.nez` and `input` in a page, which must raise no error and ask no other server. */
async function open(context, grammar, input = "") {
  const folder = mkdtempSync("play-");
  const path = join(folder, "g.nez");
  writeFileSync(path, grammar);
  writeFileSync(join(folder, "input"), input);
  const { server, address } = await play(["g.nez", "input", "--time-limit", "60"], folder);
  const [page, faults] = [await browser.newPage({ viewport: { width: 1280, height: 820 } }), []];
  context.after(async () => {
    await page.close();
    server.kill();
    assert.deepEqual(faults, []);
  });
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  await page.goto(address);

  /** Waits until the elements of a selector have these texts. */
  const shows = async (selector, ...expected) => {
    const texts = async () => (await page.locator(selector).allTextContents()).map((text) => text.trim());
    for (let tries = 0; tries < 600 && JSON.stringify(await texts()) !== JSON.stringify(expected); tries++) {
      await setTimeout(50);
    }
    assert.deepEqual(await texts(), expected);
  };
  await page.locator("#summary:not(:empty)").waitFor();
  await page.locator("#verdict:not(:empty)").waitFor();
  const button = (name) => page.getByRole("button", { name, exact: true });
  return { page, shows, button, path, saved: () => readFileSync(path, "utf8") };
}

test("the tree follows the input, the start rule and the grammar", async (context) => {
  const { page, shows } = await open(context, SUM, "1");
  await shows("[role=treeitem]", "#Int '1'");
  await shows("#rules option", "Sum", "Int");
  await page.getByLabel("Input", { exact: true }).fill("1+");
  await shows("#mistakes li", "1:3: expected Int, found end of input");
  await page.keyboard.type("23");
  await shows("[role=treeitem]", "#Add", "$left=#Int '1'", "$right=#Int '23'");
  assert.match(await page.locator("#rust").textContent(), /pub struct Add<'i>/);

  await page.locator("#diagram a").first().click();
  await shows("#verdict", "Int rejects the input");
  await shows("#input-pane .m-error", "+");
  await shows("#diagram text", "[0-9]", "'😀'");
  await page.locator("#grammar").fill(SUM.replace("[0-9]+ #Int", ".+ #All"));
  await shows("[role=treeitem]", "#All '1+23'");
  await shows("#grammar-pane .c-tag", "#Add", "#All", "#Smile");
});

test("an error stands in its place, and its fix can be undone", async (context) => {
  const { page, shows, button } = await open(context, "A = '😀' Numbr\nNumber = [0-9]\n");
  await shows("#grammar-pane .m-error", "Numbr");
  await shows("#verdict", "the grammar has errors");
  await button("Write `Number`").click();
  await shows("#summary", "no problems");
  await page.keyboard.press("Control+z");
  await shows("#grammar-pane .m-error", "Numbr");
});

test("pointing at a node marks its text, and the other way round", async (context) => {
  const { page, shows } = await open(context, SUM, "😀+12+345");
  await page.getByRole("treeitem", { name: "'12'" }).hover();
  await shows(".m-pointed", "12");
  const box = await page.locator(".m-pointed").boundingBox();
  await page.mouse.move(box.x + 1.75 * box.width, box.y + box.height / 2);
  await shows("[role=treeitem][aria-selected=true]", "$right=#Int '345'");
  await shows(".m-pointed", "345");
  await page.getByRole("treeitem", { name: "$left=#Add" }).click();
  await shows("[role=treeitem]", "#Add", "$left=#Add", "$right=#Int '345'");
});

test("everything works by keyboard", async (context) => {
  const { page, shows, saved } = await open(context, SUM);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (id) => {
    for (let count = 0; (await page.evaluate(() => document.activeElement.id)) !== id; count++) {
      assert(count < 40, `Tab never reaches ${id}`);
      await press("Tab");
    }
  };
  await tabTo("input");
  await page.keyboard.type("1+2");
  await shows("#verdict", "Sum accepts the input: 3 nodes");
  await press("Home");
  await shows("[role=treeitem][aria-selected=true]", "$left=#Int '1'");
  await tabTo("tree");
  await press("ArrowDown");
  await shows(".m-pointed", "2");
  await press("ArrowLeft", "ArrowLeft");
  await shows("[role=treeitem]", "#Add");
  await tabTo("rust-tab");
  await press("ArrowLeft");
  assert(await page.locator("#reach").isVisible());
  await tabTo("rules");
  await press("ArrowDown");
  await shows("#verdict", "Int rejects the input");
  await tabTo("reject");
  await press("Enter");
  await shows("#passed", "1/1");
  await press("Control+s");
  await shows("#notice", "Saved");
  assert.equal(saved(), `${SUM}\nexample !Int 1+2\n`);
});

test("a kept input raises the reach rate, and is written only on Save", async (context) => {
  const grammar = `${SUM}\nexample Sum 1\nexample Sum x\n`;
  const { page, shows, button, saved } = await open(context, grammar, "😀");
  await shows("#examples .item > span", "passed", "failed");
  await shows("#rate", "66.6%");
  await shows("#reach .item > *", "Int", "{ '😀' #Smile }", "the input reaches it");
  await button("accepted").click();
  await shows("#passed", "2/3");
  await shows("#rate", "100%");
  assert.equal(saved(), grammar);
  await button("Save").click();
  await shows("#notice", "Saved");
  assert.equal(saved(), `${grammar}example Sum 😀\n`);
  await page.locator("#examples .item").first().click();
  await shows("[role=treeitem]", "#Int '1'");
});

test("Save leaves alone a file that was changed elsewhere", async (context) => {
  const { page, shows, button, path, saved } = await open(context, SUM);
  await page.locator("#grammar").fill("Ours = 'a'\n");
  writeFileSync(path, "Theirs = 'b'\n");
  await button("Save").click();
  await shows("#notice", "Not saved: the file was changed elsewhere. Download keeps your version.");
  assert.equal(saved(), "Theirs = 'b'\n");
  const [download] = await Promise.all([page.waitForEvent("download"), button("Download").click()]);
  assert.equal(readFileSync(await download.path(), "utf8"), "Ours = 'a'\n");
  page.once("dialog", (dialog) => dialog.accept());
  await button("Load the file").click();
  await shows("#rules option", "Theirs");
  await shows("#name", "g.nez");
});

test("a CR survives in the grammar and in the input", async (context) => {
  const grammar = "A = { ([a-z] '\\r\\n')+ '\r'? #A }\n";
  const { page, shows, button, saved } = await open(context, grammar, "a\r\n");
  await page.locator("#input").press("Control+End");
  await page.keyboard.type("b\n");
  await shows("[role=treeitem]", "#A 'a\\r\\nb\\r\\n'");
  await page.locator("#grammar").press("Control+End");
  await page.keyboard.type("// more");
  await button("Save").click();
  await shows("#notice", "Saved");
  assert.equal(saved(), `${grammar}// more`);
});

test("grammar and input stay text", async (context) => {
  const markup = "</text></textarea><img src=x><b>&amp;";
  const grammar = `/// ${markup}\nA = { '${markup}' #A }\n"${markup}" = 'b'\nexample A ${markup}!\n`;
  const { page, shows } = await open(context, grammar, markup);
  await shows("[role=treeitem]", `#A '${markup}'`);
  await shows("#diagram text", `'${markup}'`);
  await shows("#rules option", "A", `"${markup}"`);
  await shows("#examples code", "A", `${markup}!`);
  assert.equal(await page.locator("img, b").count(), 0);
});

test("a large tree is drawn only where it is in view", async (context) => {
  const { page, shows } = await open(context, "File = { ({ [0-9]+ #Line } '\\n')* #File }\n", `${"1\n".repeat(30000)}2\n`);
  await shows("#verdict", "File accepts the input: 30,002 nodes");
  await page.locator("#tree").press("End");
  await shows(".m-pointed", "2");
  assert((await page.locator("[role=treeitem], .lines > div").count()) < 100);
});

test("the theme follows the system until one is chosen", async (context) => {
  const { page } = await open(context, SUM);
  const isDark = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128);
  assert.equal(await isDark(), false);
  await page.emulateMedia({ colorScheme: "dark" });
  assert.equal(await isDark(), true);
  await page.getByLabel("Theme").selectOption("Light");
  assert.equal(await isDark(), false);
});

test("a box in the page of nez doc leads to its rule", async () => {
  writeFileSync("sum.nez", SUM);
  execFileSync(nez, ["doc", "sum.nez", "--output", "sum.html"]);
  const page = await browser.newPage();
  await page.goto(pathToFileURL(resolve("sum.html")).href);
  await page.locator("#Sum svg a").first().click();
  assert.equal(await page.locator(":target h3").textContent(), "Int");
});
