import { join } from "node:path";
import { chromium } from "playwright-core";
import { assert } from "./assert.ts";
import { ok, run, until } from "./command.ts";

export async function launch() {
  return await chromium.launch({ executablePath: (await ok(run("which", ["chromium"]))).trim() });
}

/** SCREENSHOTS=DIR keeps pictures. */
export async function shoot(view, name) {
  const folder = Deno.env.get("SCREENSHOTS");
  if (folder) await view.screenshot({ path: join(folder, `${name}.png`) });
}

/** Opens a page, offline by default. It must log nothing, throw nothing, and stay at its origin. */
export async function withPage(url, visit, options = {}) {
  const browser = await launch(), faults = [];
  try {
    const page = await browser.newPage({
      offline: true,
      viewport: { width: 1200, height: 1000 },
      ...options,
    });
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
    const isOwn = (address) =>
      /^(file|blob|data):/.test(address) || address.startsWith(`${new URL(url).origin}/`);
    page.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
    await page.goto(String(url));
    await visit(page).catch((error) => {
      throw new Error([error.stack, ...faults].join("\n"));
    });
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

export const numbersIn = (text) =>
  text.replaceAll("−", "-").match(/-?\d[\d.]*(e-?\d+)?/g)?.map(Number) ?? [];
export const button = (page, name) => page.getByRole("button", { name, exact: true });
const slider = (page, symbol) => page.getByRole("slider", { name: new RegExp(`^${symbol},`) });
const clockOf = async (page) => numbersIn(await page.locator("#clock").textContent())[0] ?? 0;

export async function slide(page, symbol, value) {
  await slider(page, symbol).press("Home");
  while (await slider(page, symbol).getAttribute("aria-valuetext") !== value) {
    await slider(page, symbol).press("ArrowRight");
  }
}

/** Gives the samplers a clock that ticks once per reading, so a seed gives the same race every time. */
export async function fixClock(page) {
  await until(() => page.workers().length > 0);
  await page.workers()[0].evaluate(() => {
    let ticks = 0;
    performance.now = () => ticks++ / 64;
  });
}

/** Lets a fresh race run for so long, and pauses it. */
export async function standingsAfter(page, seconds) {
  const run = page.locator("#run");
  while (await run.textContent() !== "Resume") await run.click();
  await button(page, "Reset").click();
  await page.getByText(/^0 s for each/).waitFor();
  // From within the page, so that it is paused at the first such frame.
  await page.locator("#clock").evaluate((clock, seconds) => {
    const observer = new MutationObserver(() => {
      if (parseFloat(clock.textContent) < seconds) return;
      observer.disconnect();
      clock.ownerDocument.getElementById("run").click();
    });
    observer.observe(clock, { childList: true });
  }, seconds);
  await run.click();
  await until(async () => await clockOf(page) >= seconds);
  const cards = await page.locator("#standings > div").evaluateAll((cards) =>
    cards.map((
      card,
    ) => [card.className, [...card.querySelectorAll("dd")].map(({ textContent }) => textContent)])
  );
  return Object.fromEntries(cards.map(([sampler, [energy, acceptance]]) => {
    const [mean, error] = numbersIn(energy);
    return [sampler, { energy: { mean, error }, acceptance: Number(acceptance) }];
  }));
}
