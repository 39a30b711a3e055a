// The steps of a trace with only those fields of each frame that bear on the run.
import type { Step, Trace } from '../counterexample/format.js';
import { same } from '../model/tables.js';
import { stepText } from './step-text.js';

type Frame = NonNullable<Step['frame']>;

/** They say what a frame is about, and what it offers. */
const ALWAYS_SHOWN = ['type', 'origin', 'dest', 'packet', 'seq', 'hops', 'path'];
/** Any other frame is there for the sake of its fields. */
const ROUTINE = ['rreq', 'rrep', 'data'];

/** Such as `signed(D)`. */
const isToken = (value: unknown): boolean => /\w\(/.test(JSON.stringify(value));

const keeping = (frame: Frame, isShown: (name: string) => boolean): Frame =>
  Object.fromEntries(Object.entries(frame).filter(([name]) => ALWAYS_SHOWN.includes(name) || isShown(name))) as Frame;

/** A lie is told by what it changes in the latest true frame that it resembles most. */
function forgedText(step: Step, frame: Frame, earlier: readonly Step[]): string {
  const differences = (other: Frame): string[] =>
    Object.keys({ ...frame, ...other }).filter((name) => !same(frame[name], other[name]));
  const heard = earlier.flatMap(({ frame: other, forged, heardBy = [], overheardBy = [] }, i) =>
    other?.type === frame.type && !forged && [...heardBy, ...overheardBy].includes(step.node!)
      ? { i, names: differences(other) }
      : [],
  );
  const [nearest] = heard.reverse().sort((a, b) => a.names.length - b.names.length);
  if (!nearest || nearest.names.some((name) => frame[name] === undefined)) return stepText(step);
  const remark = `${nearest.names.length > 0 ? `but for ${nearest.names.join(', ')}, ` : ''}a copy of step ${nearest.i + 1}`;
  return stepText({ ...step, frame: keeping(frame, (name) => nearest.names.includes(name)) }, remark);
}

export function briefSteps({ steps }: Trace): string[] {
  return steps.map((step, i) => {
    const { frame } = step;
    if (!frame || !ROUTINE.includes(frame.type)) return stepText(step);
    if (step.forged) return forgedText(step, frame, steps.slice(0, i));
    const alike = steps.flatMap((other) => (other.frame?.type === frame.type ? { ...other, frame: other.frame } : []));
    const differs = (name: string): boolean =>
      alike.some((other) => !same(other.frame[name], frame[name]) && (other.forged || !isToken(frame[name])));
    const isTaken = (name: string): boolean =>
      isToken(frame[name]) &&
      steps.some(
        (other) =>
          other.forged &&
          other.frame!.type !== frame.type &&
          Object.values(other.frame!).some((value) => same(value, frame[name])),
      );
    return stepText({ ...step, frame: keeping(frame, (name) => differs(name) || isTaken(name)) });
  });
}
