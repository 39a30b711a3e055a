import { follow } from '../counterexample/follow.js';
import { type Counterexample, gridOf } from '../counterexample/format.js';
import type { Protocol } from '../model/protocol.js';
import { lacking } from '../monitor/monitor.js';
import { jobOf } from '../options/job.js';
import {
  limitsOf,
  QUESTION_KEYS,
  type QuestionOptions,
  RESOURCE_KEYS,
  type ResourceOptions,
  rejectUnknownOptions,
} from '../options/options.js';
import { Stepper } from '../step/stepper.js';
import { UsageError } from '../support/errors.js';
import { announcedModels, type ReplayOptions, replayJob } from './replay.js';

/** `time` and `memory` limit each search. */
export interface StepOptions extends Omit<QuestionOptions, 'nodes'>, ResourceOptions, Pick<ReplayOptions, 'code'> {
  /** Takes this one's network, bounds and steps, in place of `topology`. */
  readonly from?: Counterexample;
}

/** Time passes in whole units, unless a saved run has waited for less. */
const UNIT = 1;

/** Starts a run that is steered by hand. With `from`, the protocol may be left out, and is then the saved one. */
export async function step(protocol: string | Protocol | undefined, options: StepOptions): Promise<Stepper> {
  rejectUnknownOptions(options, [...QUESTION_KEYS, ...RESOURCE_KEYS, 'from', 'code']);
  const { from, set, code, onWarning } = options;
  const stray = from && QUESTION_KEYS.find((key) => key !== 'set' && options[key as keyof StepOptions] !== undefined);
  if (stray) throw new UsageError(`a saved run has its own network and bounds, so it takes no ${stray}.`);
  if (!from && (protocol === undefined || options.topology === undefined))
    throw new UsageError(
      'name a protocol and a network, as in aodv --topology S-A,A-D,A-M, or give --from with a saved run.',
    );

  if (from) announcedModels(from, { protocol, code, onWarning });
  const asked = from ? await replayJob(from, { protocol, set, code, onWarning }) : await jobOf(protocol!, options);
  const scenario = { ...asked.scenario, grid: (from && gridOf(from)) || UNIT };
  const properties = asked.properties.filter((property) => !lacking(property, scenario));
  const [network] = asked.given!.placements();
  if (!network) throw new UsageError("the source's part of the network does not hold every role.");
  if (properties.length === 0)
    throw new UsageError(`${asked.properties[0]!.id} does not apply: ${lacking(asked.properties[0]!, scenario)}`);

  const followed = from && follow(scenario, properties[0]!, from, network);
  if (followed && !followed.run && followed.misfit !== undefined)
    onWarning?.(`step ${followed.misfit} of the saved run no longer fits, so it stops before that`);
  return new Stepper(
    { ...asked, scenario, properties },
    network,
    limitsOf(options),
    followed?.run ? followed.run.steps : followed?.steps,
  );
}
