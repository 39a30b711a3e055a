import { expect, test } from 'vitest';
import { aodv, show } from '../../src/index.js';
import { cli } from '../helpers/cli.js';
import { flaws, keepPicture, open } from './browser.js';
import { HOSTILE, hostileReport } from './samples.js';

test('a broken cell opens its trace, one that holds its bounds, and a scheme its statecharts', async () => {
  const { out } = await cli(
    'matrix aodv risaodv brtcm --attacker classic,dropper --nodes 4 --workers 1 --set relayRange=none --html',
  );
  const page = await open(out);
  const cell = (protocol) => page.getByTitle(`${protocol} against classic`);
  const expectText = (selector, text) =>
    expect.poll(() => page.innerText(selector), { timeout: 10_000 }).toContain(text);
  await keepPicture(page, 'report');

  expect(await cell('risaodv').innerText()).toContain('4 nodes');
  await cell('risaodv').click();
  await expectText('h1', 'risaodv violates no-capture');
  await page.keyboard.press('End');
  await page.reload();
  await expectText('.count', 'Step 10 of 10');

  await page.goBack();
  await page.getByRole('link', { name: /^loop-freedom/ }).click();
  await expectText('.corner', 'loop-freedom');
  await cell('brtcm').click();
  await expectText('h1', 'holds');
  for (const fact of ['up to 4 nodes', '2 packets from S to D', 'neighbours']) await expectText('.facts', fact);
  await keepPicture(page, 'report-holds');

  await page.getByRole('link', { name: 'All results' }).click();
  await page.getByRole('link', { name: 'risaodv', exact: true }).click();
  await expectText('.view', 'Statechart replyBuffer');
  expect(await page.locator('.statechart[open] text').allTextContents()).toContain('collecting');
  await page.emulateMedia({ colorScheme: 'dark' });
  await keepPicture(page, 'report-scheme');
  expect(await flaws(page)).toEqual([]);
});

test('hostile names stay text in the matrix, in its links and in statecharts', async () => {
  const [id] = HOSTILE;
  const states = Object.fromEntries(HOSTILE.map((name) => [name, {}]));
  const scheme = aodv.extend({ id, rules: HOSTILE }).chart('odd', { initial: id, states });
  const page = await open(await show(await hostileReport(), { format: 'html', schemes: [scheme] }), { width: 390 });
  await keepPicture(page, 'report-hostile');
  expect(await page.locator('th[scope=row]').allTextContents()).toEqual(HOSTILE);
  expect(await flaws(page)).toEqual([]);
  await page.click('.cell.holds');
  expect(await page.innerText('.facts')).toContain(id);
  await page.getByRole('link', { name: 'Statecharts' }).click();
  await page.waitForSelector('.statechart');
  expect(await page.locator('.statechart[open] text').allTextContents()).toEqual(expect.arrayContaining(HOSTILE));
});
