// Opens a page in headless Chromium, reloads it, and prints what it showed.

const { execSync } = require("node:child_process");
const process = require("node:process");
const { chromium } = require("playwright-core");

async function visit(url) {
  const browser = await chromium.launch({
    executablePath: execSync("command -v chromium", { encoding: "utf8" })
      .trim(),
    args: ["--disable-gpu", "--disable-quic", "--no-proxy-server"],
  });
  const page = await browser.newPage();
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));

  const titles = [];
  for (const open of [() => page.goto(url), () => page.reload()]) {
    await open();
    await page.waitForSelector("article");
    titles.push(await page.locator("h2").allTextContents());
  }
  await browser.close();
  console.log(JSON.stringify({ titles, complaints }));
}

visit(process.argv[2]);
