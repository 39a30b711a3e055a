import { resolve } from 'node:path';
import { saveCounterexample } from '../counterexample/files.js';
import { isModelFile } from '../load/load.js';
import { spoilsResults } from '../model/model-error.js';
import { reportText } from '../report/report-text.js';
import type { Verdict } from '../search/search-result.js';
import { UsageError } from '../support/errors.js';
import { isSameFile, tryWriting } from '../support/files.js';
import type { Report } from '../verdict/result.js';
import { exitCodeOf, type Terminal } from './terminal.js';

/** The flags of `outcomeOptions`. */
export interface OutcomeFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly expect?: Verdict;
  readonly verbose?: boolean;
}

export function saveAll({ results }: Report, folder: string | undefined, terminal: Terminal): void {
  const attacks = results.flatMap(({ counterexample }) => counterexample ?? []);
  const paths = folder === undefined ? [] : attacks.map((attack) => saveCounterexample(attack, folder));
  for (const path of paths) terminal.tell(`Saved ${path}`);
  if (attacks.length === 0 || !terminal.streams.isTerminal) return;
  const how = paths[0] ?? 'FILE';
  terminal.tell(
    `To watch an attack, ${paths[0] ? '' : 'add --out attacks and then '}run: holecheck show ${how} --out attack.html`,
  );
}

/** Prints a report, saves its counterexamples and sets the exit code. */
export function conclude(report: Report, { json, out, expect, verbose }: OutcomeFlags, terminal: Terminal): void {
  terminal.show(json, report, () => reportText(report, { verbose }));
  saveAll(report, out, terminal);
  terminal.exitCode = exitCodeOf(report.verdict, expect);
}

interface Outputs {
  readonly files?: readonly (string | undefined)[];
  readonly folder?: string;
  /** The files that the command reads, and so must not replace. */
  readonly inputs?: readonly (string | undefined)[];
}

/** Refuses a bad path before the work whose result it is for. */
export function tryOutputs({ files = [], folder, inputs = [] }: Outputs): void {
  const written = files.filter((file) => file !== undefined);
  const others = [...inputs, folder].filter((path) => path !== undefined);
  const twice = written.find((file, i) =>
    [...others, ...written.slice(0, i)].some((other) => resolve(other) === resolve(file) || isSameFile(other, file)),
  );
  const model = written.find(isModelFile);
  if (model !== undefined)
    throw new UsageError(`${model} names a model, and stands where the name of a report belongs.`);
  if (twice !== undefined) throw new UsageError(`${twice} is named for two purposes, and would be overwritten.`);
  for (const file of written) tryWriting(file);
  if (folder !== undefined) tryWriting(folder, 'folder');
}

/** One output that fails must not cost the others. The first failure is thrown at the end. */
export async function writeEach(writers: readonly (() => unknown)[]): Promise<void> {
  const failures: unknown[] = [];
  for (const write of writers) {
    try {
      await write();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** Gives `output` the report. If a model's fault ends the work, it gets what was finished before, and the fault is thrown. */
export async function withOutput<R>(
  work: (onPartial: (report: R) => void) => Promise<R>,
  output: (report: R) => unknown,
): Promise<void> {
  let partial: R | undefined;
  const report = await work((latest) => {
    partial = latest;
  }).catch(async (error) => {
    if (partial && !spoilsResults(error)) await output(partial);
    throw error;
  });
  await output(report);
}
