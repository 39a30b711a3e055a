// A reader's way through a report, in two browsers and on screens of real sizes.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchWithPuppeteer } from '../../tools/browsers.mjs';
import { cli } from '../helpers/cli.js';

const folder = mkdtempSync(join(tmpdir(), 'holecheck-'));
afterAll(() => rmSync(folder, { recursive: true }));
const attackers = 'none,classic,low-seq,cooperative,slanderer,max-seq,replay,hop-cheat,spoofer,dropper';
const { out } = await cli(
  `matrix aodv brtcm hardened --attacker ${attackers} --property no-capture,delivery --nodes 4 --html`,
);
writeFileSync(join(folder, 'report.html'), out);
const { results } = JSON.parse(/id="data">(.*?)<\/script>/.exec(out)[1]).report;
const [longest] = results.toSorted(
  (a, b) => (b.counterexample?.steps.length ?? 0) - (a.counterexample?.steps.length ?? 0),
);
const hashOf = ({ protocol, attacker, property }) => `#${new URLSearchParams({ protocol, attacker, property })}`;

describe.each(['chrome', 'firefox'])('in %s', async (name) => {
  const browser = await launchWithPuppeteer(name);
  afterAll(() => browser.close());

  async function open(width, height, hash = '') {
    const page = await browser.newPage();
    await page.setViewport({ width, height });
    onTestFinished(() => page.close());
    await page.goto(pathToFileURL(join(folder, 'report.html')).href + hash);
    return page;
  }
  const textOf = async (page, selector) =>
    (await page.waitForSelector(selector)).evaluate((part) => part.textContent.trim());
  const isInView = (page, selector) =>
    page.$eval(selector, (part) => {
      const { top, bottom } = part.getBoundingClientRect();
      return top >= 0 && bottom <= innerHeight;
    });

  test('the matrix keeps its property, its scroll and the focus, and has arrow keys', async () => {
    const page = await open(390, 720, '#tab=delivery');
    const focused = () => page.evaluate(() => document.activeElement.title);
    const scroll = () => page.$eval('.matrix', (matrix) => matrix.scrollLeft);
    expect(await textOf(page, 'h1')).toBe('3 protocols against 9 attackers');
    expect(await textOf(page, 'footer')).toMatch(/dropper: .*Assumed for the attacker cooperative/s);
    await page.focus('.cell[tabindex="0"]');
    for (const key of [...Array(9).fill('ArrowRight'), 'ArrowDown']) await page.keyboard.press(key);
    const [cell, before] = [await focused(), await scroll()];
    expect([cell.split(':')[0], before > 200]).toEqual(['brtcm against dropper', true]);
    for (const back of [() => page.evaluate(() => history.back()), () => page.click('.crumbs a')]) {
      await page.keyboard.press('Enter');
      expect(await textOf(page, '.command')).toBe(
        'holecheck check brtcm --attacker dropper --property delivery --nodes 4',
      );
      expect(await page.title()).toContain('against dropper');
      await back();
      await page.waitForSelector('.seen');
      expect([await focused(), await scroll()]).toEqual([cell, before]);
    }
  });

  test('a laptop shows the current row at every step, and Space plays from a button', async () => {
    const page = await open(1366, 657, hashOf(longest));
    for (const _ of longest.counterexample.steps) {
      expect(await isInView(page, '.row.current .backing')).toBe(true);
      await page.keyboard.press('ArrowRight');
    }
    await page.click('[data-go=first]');
    await page.keyboard.press(' ');
    expect(await page.$eval('[data-go=play]', (button) => button.ariaPressed)).toBe('true');
  });

  test("a phone shows the step's words and the violation without scrolling", async () => {
    const page = await open(390, 720, `${hashOf(longest)}&step=99`);
    expect([await isInView(page, '.step h2'), await isInView(page, '.violation')]).toEqual([true, true]);
  });

  test('a statechart can be read, and enlarged', async () => {
    const page = await open(1366, 657, '#scheme=hardened');
    const scale = () =>
      page.$eval('.statechart svg', (svg) => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width);
    const before = await scale();
    expect(before * 10).toBeGreaterThan(11);
    await page.click('[data-zoom=in]');
    expect(await scale()).toBeGreaterThan(before);
  });
});
