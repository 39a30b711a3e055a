import { type Command, InvalidArgumentError } from 'commander';
import { type CheckOptions, check } from '../../commands/check.js';
import { counted, duration } from '../../report/words.js';
import { REDUCTIONS } from '../../search/lazy/reductions.js';
import { UsageError } from '../../support/errors.js';
import type { Report } from '../../verdict/result.js';
import type { Progress } from '../../verify/verify.js';
import {
  add,
  attackerOptions,
  commaList,
  example,
  limitOptions,
  number,
  outcomeOptions,
  questionOptions,
  repeated,
  searchOptions,
  topologyOptions,
  workersOption,
} from '../options.js';
import { conclude, type OutcomeFlags, tryOutputs, withOutput } from '../outcome.js';
import type { SlurmFlags } from '../slurm.js';
import { EXIT, type Terminal } from '../terminal.js';
import { tuneCompiler } from '../tuning.js';

function shard(text: string): number[] {
  if (/^\d+\/\d+$/.test(text)) return text.split('/').map(Number);
  throw new InvalidArgumentError('Write it as i/N, such as 3/16.');
}

function progressText({ nodes, states, seconds, share, secondsLeft }: Progress): string {
  const outlook = share === undefined ? '' : `; about ${Math.floor(100 * share)}% done, ${duration(secondsLeft!)} left`;
  return `${nodes} nodes: ${counted(states, 'state')} in ${duration(seconds)}${outlook}`;
}

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('prove a protocol on every network up to a size, or find the smallest attack')
    .argument('<protocol>', 'a built-in id, or a .ts or .js file');
  add(command, searchOptions, attackerOptions, questionOptions, topologyOptions, limitOptions, workersOption);
  command
    .option('--without <reductions>', `switch off some of: ${REDUCTIONS.join(', ')}`, repeated(commaList))
    .option('--each', 'give a verdict for every topology, and counts by size')
    .option('--readings', 'also say which readings of the paper each attack needs, and which break each proof')
    .option('--worst-loss', 'say how many packets the attacker can take at worst, by sending ever more')
    .option('--checkpoint <folder>', 'keep finished parts there, and go on from them')
    .option('--shard <i/N>', 'search only share i of N; `merge` joins their --json reports', shard)
    .option('--slurm [shards]', 'submit the shards to Slurm, with their merge after them (default: 16)', number)
    .option(
      '--sbatch <option>',
      'an option for sbatch, as in --sbatch=--partition=long; may be repeated',
      repeated((text) => [text]),
    )
    .option('--wait', 'with --slurm, wait for the merge and report its verdict');
  example(
    outcomeOptions(command),
    'check risaodv',
    'check my-defence.ts --attacker low-seq --property no-capture --nodes 8',
  );

  type Flags = CheckOptions & OutcomeFlags & SlurmFlags;
  command.action(async (protocol: string, { json, out, expect, verbose, slurm, sbatch, wait, ...options }: Flags) => {
    if (slurm === undefined) {
      if (sbatch || wait) throw new UsageError('--sbatch and --wait go with --slurm.');
      tryOutputs({ folder: out });
      tuneCompiler('patience');
      const onProgress = (progress: Progress): void => terminal.progress(() => progressText(progress));
      return withOutput<Report>(
        (onPartial) => check(protocol, { ...options, ...terminal.hooks(), onProgress, onPartial }),
        (report) => conclude(report, { json, out, expect, verbose }, terminal),
      );
    }
    const [{ submit }, { merge }] = await Promise.all([import('../slurm.js'), import('../../commands/merge.js')]);
    const onWarning = (warning: string): void => terminal.tell(`warning: ${warning}`);
    const { shardFiles, ...jobs } = await submit(
      command,
      protocol,
      { ...options, onWarning },
      { slurm, sbatch, wait, out },
    );
    if (wait) {
      conclude(await merge(shardFiles), { json, expect, verbose }, terminal);
      return;
    }
    const text = `Submitted job ${jobs.arrayJob}, and its merge as job ${jobs.mergeJob}${jobs.cluster ? `, on the cluster ${jobs.cluster}` : ''}. The verdict will be in ${jobs.folder}/result.txt.`;
    terminal.show(json, { version: 1, ...jobs }, () => text);
    // Nothing is proved yet.
    terminal.exitCode = EXIT.undecided;
  });
}
