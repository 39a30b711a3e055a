// Which radio carries the frames.
import { type Medium, PROPAGATIONS, RADIOS } from '../../simulate/medium.js';
import { compiledRadio, type Ns3Launch } from '../../simulate/radios/ns3.js';
import { UsageError } from '../../support/errors.js';
import { oneOf, whole } from '../options.js';
import { refuse, type SimulateOptions, within } from './options.js';

const RATES_OF_80211B = [1, 2, 5.5, 11];

export function mediumOf(options: SimulateOptions): Medium {
  const radio = oneOf('radio', options.radio ?? 'shared', RADIOS);
  const [signs, verifies] = radio === 'ideal' ? [0, 0] : [0.5, 1];
  const { bitrate = 11, jitter = 10, queue = 100, loss = 0, signMs = signs, verifyMs = verifies } = options;
  const propagation = oneOf('propagation', options.propagation ?? 'disc', PROPAGATIONS);
  if (radio !== 'ns-3') {
    refuse(options, ['pcap', 'radioTimeout'], 'that is for --radio ns-3');
    if (propagation !== 'disc') throw new UsageError(`the propagation ${propagation} needs --radio ns-3.`);
  } else if (!RATES_OF_80211B.includes(bitrate))
    throw new UsageError(`ns-3's radio has the bitrates ${RATES_OF_80211B.join(', ')}, and not ${bitrate}.`);
  if (options.topology !== undefined && propagation !== 'disc')
    throw new UsageError(`a topology has no distances, so the propagation cannot be ${propagation}.`);
  return {
    radio,
    propagation,
    bitrate: within('bitrate', bitrate, 0.001, 100_000),
    jitter: within('jitter', jitter, 0, 10_000),
    queue: whole('queue', queue, 1, 10_000),
    loss: within('loss', loss, 0, 1),
    signMs: within('signMs', signMs, 0, 10_000),
    verifyMs: within('verifyMs', verifyMs, 0, 10_000),
  };
}

/** Compiles ns-3's radio, if it is asked for and that has not been done. */
export async function launchOf({
  radio,
  radioTimeout = 60,
  onWarning,
}: SimulateOptions): Promise<Ns3Launch | undefined> {
  if (radio !== 'ns-3') return undefined;
  const timeout = within('radioTimeout', radioTimeout, 0.001, 86_400);
  return { program: await compiledRadio(onWarning), timeout };
}
