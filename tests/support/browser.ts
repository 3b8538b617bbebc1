import { join } from "node:path";
import { chromium } from "playwright-core";
import { assert } from "./assert.ts";
import { ok, run } from "./command.ts";

export async function launch() {
  return await chromium.launch({ executablePath: (await ok(run("which", ["chromium"]))).trim() });
}

/** SCREENSHOTS=DIR keeps pictures. */
export async function shoot(view, name) {
  const folder = Deno.env.get("SCREENSHOTS");
  if (folder) await view.screenshot({ path: join(folder, `${name}.png`) });
}

/** Opens a file offline. It must log nothing, throw nothing, and ask for nothing but itself. */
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
    page.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()),
    );
    await page.goto(String(url));
    await visit(page).catch((error) => {
      throw new Error([error.stack, ...faults].join("\n"));
    });
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}
