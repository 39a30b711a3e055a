import { existsSync } from 'node:fs';
import { InputError, UsageError } from '../support/errors.js';
import { REPORT_VERSION, type Report, SHARD_VERSION } from '../verdict/result.js';
import { mergeShards, type ShardReport } from '../verify/shards.js';

/** A file that is absent or breaks off is a shard to run again, and gives its error. Other faults are thrown. */
async function readShard(path: string): Promise<ShardReport | InputError> {
  const [{ StoredFile }, { reportSchema }, { shardSchema }] = await Promise.all([
    import('../support/stored.js'),
    import('../stored/report-schema.js'),
    import('../stored/work-schema.js'),
  ]);
  if (!existsSync(path)) return new InputError(path, undefined, 'no such file');
  let file: InstanceType<typeof StoredFile>;
  try {
    file = new StoredFile(path);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  const report = file.parse('report', REPORT_VERSION, reportSchema);
  if (!('shard' in report))
    throw new InputError(path, undefined, 'this is no shard. Make one with `check --shard i/N --json`.');
  const shard = file.parse('shard', SHARD_VERSION, shardSchema, ['shard']);
  if (shard.results.length !== report.results.length)
    throw file.error(['shard', 'results'], 'these do not match the results of the report');
  return { ...report, shard };
}

/** Joins the reports of shards, each given as its file or as `check` returned it. */
export async function merge(shards: readonly (string | Report)[]): Promise<Report> {
  const nameOf = (i: number): string => (typeof shards[i] === 'string' ? shards[i] : `report ${i + 1}`);
  const read = await Promise.all(
    shards.map((each) => (typeof each === 'string' ? readShard(each) : (each as ShardReport))),
  );
  const unreadable = read.filter((each) => each instanceof InputError);
  const reports = read.flatMap((each, i) => (each instanceof InputError ? [] : [{ report: each, name: nameOf(i) }]));
  const stranger = reports.find(({ report }) => !report.shard);
  if (stranger) throw new UsageError(`${stranger.name} is no shard.`);
  if (reports.length === 0) throw unreadable[0] ?? new UsageError('there is no shard to merge.');

  const keyOf = ({ report: { shard, results } }: (typeof reports)[number]): string =>
    JSON.stringify([
      shard.fingerprint,
      shard.count,
      results.map(({ protocol, attacker, property, parameters, bounds }) => [
        protocol,
        attacker,
        property,
        Object.entries(parameters).sort(),
        Object.entries(bounds).sort(),
      ]),
    ]);
  const keys = reports.map(keyOf);
  const votes = new Map<string, number>();
  for (const key of keys) votes.set(key, (votes.get(key) ?? 0) + 1);
  const usual = keys.reduce((best, key) => (votes.get(key)! > votes.get(best)! ? key : best));
  const foreign = reports.filter((_, i) => keys[i] !== usual);
  if (foreign.length > 0) {
    const names = foreign
      .map(({ name, report: { shard } }) => `${name} (shard ${shard.index}/${shard.count})`)
      .join(', ');
    const cause = `other models, parameters, bounds, release or number of shards than ${reports[keys.indexOf(usual)]!.name}`;
    throw new UsageError(`${names}: from ${cause}. Run ${foreign.length > 1 ? 'them' : 'it'} again.`);
  }
  return mergeShards(
    reports.map(({ report }) => report),
    unreadable.map(({ message }) => `Left out: ${message}.`),
  );
}
