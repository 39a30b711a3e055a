import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratch } from '../helpers/cli.js';

const SCRIPT = fileURLToPath(new URL('../../tools/api-report.mjs', import.meta.url));
const PACKAGE = { name: 'sample', version: '1.0.0', type: 'module', exports: { '.': { types: './src/index.d.ts' } } };

const INDEX = `export { default as scheme } from '../models/scheme.js';
export interface Question { nodes: number; seed: number; }
export interface Answer { states: number; }
export declare const limits: { low: { time: number; size: 'a' | 'b'; }; high: { depth: number; }; };
`;
const MODEL = `interface Ballot { votes: number; }
declare const scheme: {
  types: { kind: 'protocol'; params: {}; guards: { isFresh: 'rrep' }; actions: {}; frames: { vote: Ballot } };
};
export default scheme;
`;

/** Reports on the sample, changes it, and checks it against that report. */
function afterChange(index, model) {
  const at = scratch({ 'package.json': JSON.stringify(PACKAGE) });
  const run = (index, model, ...flags) => {
    writeFileSync(at('src/index.d.ts'), index);
    writeFileSync(at('models/scheme.d.ts'), model);
    return spawnSync(process.execPath, [SCRIPT, ...flags], { cwd: at(), encoding: 'utf8' });
  };
  for (const folder of ['src', 'models']) mkdirSync(at(folder));
  expect(run(INDEX, MODEL, '--write').status).toBe(0);
  const { status, stderr } = run(index, model);
  return { status, stale: stderr.match(/\S+(?= is stale)/g) ?? [] };
}

test.each([
  ['interface', INDEX.replace(' seed: number;', '').replace('states: number;', '$& seed: number;')],
  ['part of one type', INDEX.replace(' time: number;', '').replace('depth: number;', '$& time: number;')],
])('a field that moves to another %s is noticed', (_title, index) => {
  expect(afterChange(index, MODEL)).toEqual({ status: 1, stale: ['api/index.api.md'] });
});

test("a model's guard that becomes an action is noticed", () => {
  const model = MODEL.replace("{ isFresh: 'rrep' }; actions: {}", "{}; actions: { isFresh: 'rrep' }");
  expect(afterChange(INDEX, model)).toEqual({ status: 1, stale: ['api/models.api.md'] });
});

test("the order within a type, and a model's inferred types, are no promise", () => {
  const index = INDEX.replace("time: number; size: 'a' | 'b';", "size: 'b' | 'a'; time: number;");
  expect(afterChange(index, MODEL.replace('votes', 'count'))).toEqual({ status: 0, stale: [] });
});
