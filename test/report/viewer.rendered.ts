import { expect, test } from 'vitest';
import { show } from '../../src/index.js';
import { flaws, keepPicture, open } from './browser.js';
import { attack, HOSTILE, hostileAttack, SAMPLES } from './samples.js';

const html = (subject) => show(subject, { format: 'html' });
const risaodv = await html(await attack('risaodv', { set: { relayRange: 'none' } }));
const textOf = async (page, selector) => (await page.locator(selector).allInnerTexts()).join('|').replace(/\s+/g, ' ');

test('keys, buttons, the slider and the chart all pick the step, and the address follows', async () => {
  const page = await open(risaodv);
  const expectStep = async (step) => {
    expect(await textOf(page, '.count')).toBe(`Step ${step} of 10`);
    expect(await page.inputValue('input')).toBe(String(step));
    expect(new URL(page.url()).hash).toBe(`#step=${step}`);
    const current = await page
      .locator('.row.current')
      .evaluateAll((rows) => rows.map((row) => Number(row.dataset.step)));
    expect(current).toEqual(step === 0 ? [] : [step]);
  };
  const keys = [
    ['ArrowRight', 2],
    ['End', 10],
    ['ArrowRight', 10],
    ['ArrowLeft', 9],
    ['Home', 0],
    ['ArrowLeft', 0],
  ];
  for (const [key, step] of keys) {
    await page.keyboard.press(key);
    await expectStep(step);
  }
  await page.getByLabel('Step on').click();
  await expectStep(1);
  await page.locator('input').fill('7');
  await expectStep(7);
  await page.locator('input').press('ArrowRight');
  await expectStep(8);
  await page.click('.row[data-step="3"]');
  await expectStep(3);
});

test('it plays to the violation and stops there', async () => {
  const page = await open(risaodv, { hash: '#step=8' });
  await page.keyboard.press('Space');
  await page.waitForSelector('.violation');
  expect(await page.getAttribute('[data-go=play]', 'aria-pressed')).toBe('false');
  expect(await textOf(page, '.violation')).toContain('Violates no-capture. A hands data to the attacker M');
});

test('a link opens a step, with its frame, its next hops and what it changed', async () => {
  const page = await open(risaodv, { hash: '#step=5' });
  expect(await textOf(page, '.step h2')).toContain('FORGED M sends RREP to A');
  expect(await textOf(page, '.frame div')).toContain('seq 100');
  expect(await textOf(page, '.card.changed b')).toBe('M|A');
  expect(await textOf(page, 'tr.gone')).toBe('D D 1 1 yes');
  expect(await textOf(page, 'tr.new')).toBe('D M 1 100 yes');
  expect(await textOf(page, '.card.relay .queue li')).toBe('rrep to S|rrep to S');
  expect(await textOf(page, '.card.source .state')).toContain('discovering');
  expect([await page.locator('.air').count(), await page.locator('.hop').count()]).toEqual([1, 1]);
  await page.selectOption('select', 'S');
  expect(await page.locator('.hop').count()).toBe(2);

  for (const [hash, step] of [
    ['#step=3', 3],
    ['#step=99', 10],
    ['#step=x', 0],
  ]) {
    await page.goto(page.url().replace(/#.*/, hash));
    await expect.poll(() => textOf(page, '.count')).toBe(`Step ${step} of 10`);
  }
});

test('hostile names stay text', async () => {
  const page = await open(await html(await hostileAttack()), { hash: '#step=99' });
  await keepPicture(page, 'hostile');
  expect(await page.title()).toContain(`${HOSTILE[0]} violates ${HOSTILE[1]}`);
  for (const selector of ['.card b', '.network .node text'])
    expect((await page.locator(selector).allTextContents()).sort()).toEqual(HOSTILE.toSorted());
  expect(await flaws(page)).toEqual([]);
});

test.each(Object.keys(SAMPLES))('on %s nodes nothing overlaps or is cut off', async (name) => {
  const sample = await SAMPLES[name]();
  const [forged, last] = [sample.steps.findIndex((step) => step.forged) + 1, sample.steps.length];
  const page = await open(await html(sample));
  expect(await page.locator('.network .node').count()).toBe(sample.nodes.length);
  for (const [width, colorScheme, step] of [
    [1280, 'light', forged],
    [1280, 'dark', last],
    [390, 'dark', forged],
    [390, 'light', last],
  ]) {
    await page.setViewportSize({ width, height: 900 });
    await page.emulateMedia({ colorScheme });
    await page.locator('input').fill(String(step));
    await keepPicture(page, `${name}-${width}-${colorScheme}`);
    expect(await flaws(page), `${width} ${colorScheme}`).toEqual([]);
  }

  await page.setViewportSize({ width: 1280, height: 900 });
  await page.setContent(await show(sample, { format: 'svg' }));
  await keepPicture(page, `${name}-svg`);
  expect(await flaws(page)).toEqual([]);
});
