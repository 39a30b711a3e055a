// Submits a check to Slurm: its shards as a job array, and their merge after it.

import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { MAX_SHARDS } from '../commands/check.js';
import { range } from '../network/scenario.js';
import { type CheckOptions, checkJob, rejectParts } from '../options/check-job.js';
import { whole } from '../options/options.js';
import { claimFolder } from '../parallel/checkpoint.js';
import { fingerprintOf } from '../parallel/fingerprint.js';
import { isolated } from '../parallel/isolated.js';
import { HolecheckError, messageOf, UsageError } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import { quoted } from '../verdict/command-line.js';

export interface SlurmFlags {
  /** How many shards, or true for the default. */
  readonly slurm?: number | true;
  readonly sbatch?: readonly string[];
  readonly wait?: boolean;
}

export interface Submission {
  readonly folder: string;
  readonly shardFiles: readonly string[];
  readonly arrayJob: string;
  readonly mergeJob: string;
  /** Where Slurm names one. */
  readonly cluster?: string;
}

const DEFAULT_SHARDS = 16;
/** The highest index under Slurm's usual MaxArraySize of 1,001. */
const USUAL_MAX_INDEX = 1000;
/** Flags that speak to the submitting command, and not to a shard. */
const NOT_PASSED_ON = ['--slurm', '--sbatch', '--wait', '--checkpoint', '--json', '--expect', '--out'];

function shardArguments(command: Command): string[] {
  const words = command.parent!.args.slice(1);
  const kept: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i]!;
    const option = command.options.find(({ long }) => long === word.split('=')[0]);
    const takesNext =
      option && !word.includes('=') && (option.required || (option.optional && !words[i + 1]?.startsWith('-')));
    const group = takesNext ? words.slice(i, ++i + 1) : [word];
    if (!NOT_PASSED_ON.includes(option?.long ?? '')) kept.push(...group);
  }
  return kept;
}

function sbatch(args: readonly string[]): { job: string; cluster?: string } {
  const { stdout, stderr, error } = spawnSync('sbatch', ['--parsable', ...args], { encoding: 'utf8' });
  if (error) throw new HolecheckError('slurm', `sbatch cannot be run: ${error.message}. Is Slurm installed here?`);
  // With --wait it exits as its job did, so only a missing job id means failure.
  const [, job, cluster] = /^(\d+)(?:;(\S+))?/m.exec(stdout) ?? [];
  if (!job) throw new HolecheckError('slurm', `sbatch refused the job: ${stderr.trim()}`);
  return { job, cluster };
}

/** Each option, as a list of its words: `-a` and the `1-4%2` after it are one. */
function grouped(words: readonly string[]): string[][] {
  const groups: string[][] = [];
  for (const word of words) {
    if (word.startsWith('-') || groups.length === 0) groups.push([word]);
    else groups.at(-1)!.push(word);
  }
  return groups;
}

/** Shards with no merge after them would run for nothing. */
function cancelled(job: string, onCluster: readonly string[], refusal: unknown): HolecheckError {
  const args = [...onCluster, job];
  const isGone = spawnSync('scancel', args).status === 0;
  const fate = isGone
    ? `The shards' job ${job} is cancelled.`
    : `The shards' job ${job} is still queued: end it with \`scancel ${args.join(' ')}\`.`;
  return new HolecheckError('slurm', `the merge was not submitted, as ${messageOf(refusal)}\n${fate}`);
}

/** The folder of a check, which is marked as its own. */
export async function claimFor(protocol: string, options: CheckOptions): Promise<string> {
  const job = await checkJob(protocol, options);
  rejectParts(job);
  const fingerprint = await fingerprintOf(job);
  const folder = resolve(options.checkpoint ?? `holecheck-${fingerprint.slice(0, 8)}`);
  claimFolder(folder, job, fingerprint);
  return folder;
}

export async function submit(
  command: Command,
  protocol: string,
  options: CheckOptions,
  flags: SlurmFlags & { out?: string },
): Promise<Submission> {
  if (options.shard || options.topology || options.worstLoss)
    throw new UsageError(
      '--slurm makes its own shards of all topologies, so it takes no --shard, --topology or --worst-loss.',
    );
  const count = whole('the number of shards', flags.slurm === true ? DEFAULT_SHARDS : flags.slurm!, 1, MAX_SHARDS);
  if (count > USUAL_MAX_INDEX)
    options.onWarning?.(
      `${count} shards are more than the usual MaxArraySize of 1,001 allows. \`scontrol show config\` gives this cluster's`,
    );
  const folder = await isolated('claimFor', claimFor, [protocol, options]);
  for (const stale of ['result.json', 'result.txt']) rmSync(join(folder, stale), { force: true });

  const holecheck = [process.execPath, fileURLToPath(new URL('main.js', import.meta.url))].map(quoted).join(' ');
  const script = (name: string, ...lines: string[]): string => {
    writeAtomically(
      join(folder, name),
      ['#!/bin/sh', `cd ${quoted(process.cwd())} || exit 2`, `dir=${quoted(folder)}`, ...lines, ''].join('\n'),
    );
    return join(folder, name);
  };
  const workers = options.workers === undefined ? ` --workers "\${SLURM_CPUS_PER_TASK:-1}"` : '';
  const shards = script(
    'shard.sh',
    `report="$dir/shard-$SLURM_ARRAY_TASK_ID-of-${count}.json"`,
    `${holecheck} check --shard "$SLURM_ARRAY_TASK_ID/${count}" --checkpoint "$dir" --json${workers} ${shardArguments(command).map(quoted).join(' ')} > "$report.new"`,
    '# 1 and 3 are verdicts, and no failure of the job.',
    'case $? in 0 | 1 | 3) mv "$report.new" "$report" ;; *) exit 2 ;; esac',
  );
  const merge = script(
    'merge.sh',
    `set --; i=1; while [ $i -le ${count} ]; do set -- "$@" "$dir/shard-$i-of-${count}.json"; i=$((i + 1)); done`,
    `${holecheck} merge --json "$@" > "$dir/result.new"; [ $? -ne 2 ] && mv "$dir/result.new" "$dir/result.json"`,
    `${holecheck} merge${flags.out === undefined ? '' : ` --out ${quoted(flags.out)}`} "$@" > "$dir/result.txt"; [ $? -ne 2 ]`,
  );

  // Slurm reads % and \ in the name of a log as patterns, so logs are named relative to the folder.
  const common = [`--chdir=${folder}`, '--job-name=holecheck'];
  const own = flags.sbatch ?? [];
  const { job: arrayJob, cluster } = sbatch([...common, '--output=shard-%a.log', `--array=1-${count}`, ...own, shards]);
  // A dependency holds only within one cluster, so the merge goes where the shards went.
  const onCluster = cluster === undefined ? [] : [`--clusters=${cluster}`];
  const isForShards = ([option]: readonly string[]): boolean =>
    /^(--array|-a)/.test(option!) || (cluster !== undefined && /^(--clusters?\b(?!-)|-M)/.test(option!));
  const single = grouped(own)
    .filter((group) => !isForShards(group))
    .flat();
  const after = [`--dependency=afterany:${arrayJob}`, ...(flags.wait ? ['--wait'] : [])];
  try {
    const { job: mergeJob } = sbatch([...common, '--output=merge.log', ...single, ...onCluster, ...after, merge]);
    return {
      folder,
      shardFiles: range(count).map((i) => join(folder, `shard-${i + 1}-of-${count}.json`)),
      arrayJob,
      mergeJob,
      cluster,
    };
  } catch (error) {
    throw cancelled(arrayJob, onCluster, error);
  }
}
