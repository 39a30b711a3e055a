// Each export goes through the program that it is meant for.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { aodv, show, simulate } from '../../src/index.js';
import { MERMAID_SCRIPT } from '../../tools/mermaid.mjs';
import { scratch } from '../helpers/cli.js';
import { keepPicture, open } from './browser.js';
import { HOSTILE, hostileAttack, hostileReport, oddAttack, SAMPLES } from './samples.js';

/** The text of the PDF, without its spaces. */
function compiled(name, document, files = {}) {
  const at = scratch({ 'main.tex': document, ...files });
  const { status, stdout, error } = spawnSync('pdflatex', ['-halt-on-error', '-no-shell-escape', 'main.tex'], {
    cwd: at(),
    encoding: 'utf8',
  });
  expect(status, error?.message ?? stdout.slice(-1500)).toBe(0);
  expect(stdout).not.toMatch(/Overfull|too large/);
  if (process.env.SCREENSHOTS) copyFileSync(at('main.pdf'), join(process.env.SCREENSHOTS, `${name}.pdf`));
  return squeezed(execFileSync('pdftotext', ['-raw', at('main.pdf'), '-'], { encoding: 'utf8' }));
}

/** TeX sets quotes curled, and accents apart. */
const squeezed = (text) => text.normalize('NFKD').replace(/[‘’'`\s\p{M}]/gu, '');

test('a trace compiles, with hostile names as they are', async () => {
  const text = compiled('hostile', await show(await hostileAttack(), { format: 'latex' }));
  for (const name of HOSTILE) expect(text).toContain(squeezed(name));
});

test('a matrix compiles, with hostile names as they are', async () => {
  const text = compiled('matrix', await show(await hostileReport(), { format: 'latex' }));
  for (const name of HOSTILE) expect(text).toContain(squeezed(name));
});

test('a simulation compiles, with its differences and hostile names as they are', async () => {
  const options = { topology: 'S-A,A-D,S-M', attacker: 'none', loss: 0.1, duration: 3, seeds: 3 };
  const report = await simulate(
    HOSTILE.map((id) => aodv.extend({ id })),
    options,
  );
  const text = compiled('simulation', await show(report, { format: 'latex' }));
  for (const words of [...HOSTILE, 'paired by seed']) expect(text).toContain(squeezed(words));
});

test('fragments compile with the preamble that they name, on large networks and long runs too', async () => {
  const traces = [await SAMPLES.six(), await SAMPLES.thirty(), await oddAttack()];
  const fragments = await Promise.all(traces.map((trace) => show(trace, { format: 'latex', fragment: true })));
  const preamble = fragments[0].match(/(?<=^% {3}).*/gm).join('\n');
  const body = fragments.map((_, i) => `\\input{${i}}\\clearpage`).join('');
  const files = Object.fromEntries(fragments.map((text, i) => [`${i}.tex`, text]));
  const text = compiled('traces', `\\documentclass{article}${preamble}\\begin{document}${body}\\end{document}`, files);
  for (const words of ['FORGED RREP seq=100', 'n28', 'part 2 of 2', '[U+4E2D]'])
    expect(text).toContain(squeezed(words));
});

test('Mermaid draws both diagrams, with hostile names as they are', async () => {
  const page = await open('<!doctype html><main></main>');
  await page.addScriptTag({ path: MERMAID_SCRIPT });
  const drawn = async (trace, only) =>
    page.evaluate(
      async (source) => {
        const main = document.querySelector('main');
        main.innerHTML = (await mermaid.render(`id${source.length}`, source)).svg;
        return main.textContent;
      },
      await show(trace, { format: 'mermaid', only }),
    );
  const hostile = await hostileAttack();
  for (const only of ['network', 'chart']) {
    const text = await drawn(hostile, only);
    await keepPicture(page, `mermaid-${only}`);
    for (const name of HOSTILE) expect(text).toContain(name);
  }
  expect(await drawn(await oddAttack())).toContain('for ever');
});
