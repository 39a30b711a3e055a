import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const onPath = (...names) =>
  process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

const CHROMIUM_FLAGS = ['--disable-gpu', '--disable-quic'];

/** The browser that the variable CHROMIUM names, or else one on the PATH. */
function chromiumPath() {
  const executablePath = process.env.CHROMIUM || onPath('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath) throw new Error('This needs Chromium. Install it, or set CHROMIUM to its path.');
  return executablePath;
}

export const launchChromium = () => chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_FLAGS });

/** Puppeteer drives a stock Firefox, which Playwright cannot. */
export async function launchWithPuppeteer(browser) {
  const { launch } = await import('puppeteer-core');
  if (browser === 'chrome')
    return launch({ executablePath: chromiumPath(), args: [...CHROMIUM_FLAGS, '--no-sandbox'] });
  const executablePath = process.env.FIREFOX || onPath('firefox-esr', 'firefox');
  if (!executablePath) throw new Error('This needs Firefox. Install it, or set FIREFOX to its path.');
  return launch({ browser, executablePath });
}
