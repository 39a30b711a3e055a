// schemas/ is made from the zod schemas that read each format. `npm run generate schemas` refreshes it.
import { readdirSync, readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { counterexampleSchema } from '../src/counterexample/schema.js';
import { auditSchema } from '../src/stored/audit-schema.js';
import { reportSchema } from '../src/stored/report-schema.js';
import { simulationSchema } from '../src/stored/simulation-schema.js';
import { checkpointSchema, shardSchema, unitSchema } from '../src/stored/work-schema.js';
import { formatJson } from '../src/support/json.js';
import { cli, scratch } from './helpers/cli.js';

const printed = async (args) => (await cli(`${args} --json`)).json();

async function checkpointFiles(pattern) {
  const at = scratch();
  await cli([...'check aodv --nodes 4 --property loop-freedom --checkpoint'.split(' '), at()]);
  const names = readdirSync(at(), { recursive: true }).filter((name) => pattern.test(name));
  return names.map((name) => JSON.parse(readFileSync(at(name), 'utf8')));
}

/** Each format, with documents of it that the tool writes. */
const FORMATS = {
  counterexample: [
    counterexampleSchema,
    async () => [(await printed('check risaodv --nodes 4 --attacker low-seq')).results[0].counterexample],
  ],
  report: [
    reportSchema,
    () =>
      Promise.all(
        [
          'check aodv --nodes 4 --each',
          'fuzz aodv --nodes 6 --runs 20 --seed 1',
          'matrix aodv --attacker none,classic --nodes 3',
        ].map(printed),
      ),
  ],
  audit: [auditSchema, async () => [await printed('audit aodv --searches 4')]],
  shard: [shardSchema, async () => [(await printed('check aodv --nodes 4 --shard 1/2')).shard]],
  checkpoint: [checkpointSchema, () => checkpointFiles(/^checkpoint\.json$/)],
  'checkpoint-part': [unitSchema, () => checkpointFiles(/^parts.*\.json$/)],
  simulation: [
    simulationSchema,
    async () => [await printed('simulate aodv --nodes 8 --area 400 --duration 3 --seeds 2')],
  ],
};

test.each(Object.keys(FORMATS))('schemas/%s.json is current, and fits what the tool writes', async (name) => {
  const [reader, written] = FORMATS[name];
  const schema = { title: `holecheck ${name}`, ...z.toJSONSchema(reader, { io: 'input' }) };
  await expect(`${formatJson(schema)}\n`, 'run `npm run generate schemas`').toMatchFileSnapshot(
    `../schemas/${name}.json`,
  );

  const validate = new Ajv2020({ strict: false }).compile(schema);
  const documents = await written();
  expect(documents).not.toEqual([]);
  for (const document of documents) {
    expect(validate(document), JSON.stringify(validate.errors)).toBe(true);
    expect(validate({ ...document, version: 0 })).toBe(false);
  }
});

test('schemas/ holds nothing else', () => {
  const names = Object.keys(FORMATS).map((name) => `${name}.json`);
  expect(names).toEqual(expect.arrayContaining(readdirSync(new URL('../schemas', import.meta.url))));
});
