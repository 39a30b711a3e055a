// A change in one sentence.
import type { Step, Trace } from '../counterexample/format.js';
import { Naming } from '../counterexample/naming.js';
import type { FrameDeclarations } from '../model/fields.js';
import type { RouteView } from '../model/property.js';
import { same } from '../model/tables.js';
import { frameText } from '../report/step-text.js';
import { counted, listed } from '../report/words.js';
import { TOKENS } from '../verdict/cause.js';
import type { Conduct, Parting } from './shadow.js';

/** Their names are spelt out, and so begin with a vowel's sound. */
const SPELT = ['rreq', 'rrep', 'rerr'];
const article = (type: string): string => (SPELT.includes(type) || /^[aeiou]/.test(type) ? 'an' : 'a');

function frameNoun(last: Step, { steps }: Trace, frames: FrameDeclarations): string {
  const { type, ...values } = last.frame!;
  const honest = steps.slice(0, -1).flatMap(({ forged, frame }) => (!forged && frame?.type === type ? [frame] : []));
  const name = `${type.toUpperCase()}${last.as ? ' under a false name' : ''}`;
  if (!last.forged) return `${article(type)} ${name}`;
  if (honest.some((frame) => same(frame, last.frame))) return `a replayed ${name}`;
  const wrong = Object.entries(frames[type]?.fields ?? {}).flatMap(([field, { kind }]) =>
    TOKENS.includes(kind) && !same(values[field], []) && !honest.some((frame) => same(frame[field], values[field]))
      ? field
      : [],
  );
  return `a forged ${name}${wrong.length > 0 ? ` with a wrong ${listed(wrong)}` : ''}`;
}

function eventNoun({ events }: Parting, run: Trace, frames: FrameDeclarations): string {
  const [[event], last] = [events.at(-1)!, run.steps.at(-1)];
  if (event.type === 'linkFailure') return 'a failed link';
  if (last?.frame) return `${frameNoun(last, run, frames)}${event.type === 'overheard' ? ' for another node' : ''}`;
  const nouns: Partial<Record<Step['kind'], string>> = {
    send: 'a packet to send',
    timer: 'the end of a timer',
    move: 'a move of its own',
    'new-round': 'the expiry of its routes',
  };
  return nouns[last?.kind ?? 'start'] ?? 'the start';
}

/** Each text leaves out what the other version does too. */
class Telling {
  constructor(
    private readonly naming: Naming,
    private readonly own: Conduct,
    private readonly other: Conduct,
  ) {}

  sends(): string {
    const [{ sends }, others] = [this.own.effects, this.other.effects.sends];
    const texts = sends.flatMap(({ frame, to }, i) => {
      const twin = others[i]?.frame.type === frame.type ? others[i] : undefined;
      if (twin && same(twin.frame, frame) && twin.to === to)
        return others.length === sends.length ? [] : `the same ${frame.type.toUpperCase()}`;
      const fields = Object.entries(frame).filter(([name, value]) => twin && !same(twin.frame[name], value));
      const shown = frameText({ ...(this.naming.brief(Object.fromEntries(fields)) as object), type: frame.type });
      return `${article(frame.type)} ${shown}${twin && twin.to === to ? '' : ` to ${to ? this.naming.text(to) : 'all'}`}`;
    });
    return `sends ${listed(texts) || 'nothing'}`;
  }

  delivered(): string {
    return `delivers ${listed(this.own.effects.delivered.map((packet) => `packet ${this.naming.brief(packet)}`)) || 'nothing'}`;
  }

  asks(): string {
    return `asks for the neighbours of ${listed(this.own.effects.asks.map((node) => this.naming.text(node))) || 'no node'}`;
  }

  timers(): string {
    const { effects, stopped } = this.own;
    const started = effects.timers.flatMap((change) => (change.event ? `starts a timer of ${change.duration}` : []));
    return (
      listed([...(stopped > 0 ? [`stops ${counted(stopped, 'timer')}`] : []), ...started]) || 'leaves its timers alone'
    );
  }

  views(): string {
    const { naming, own, other } = this;
    const name = Object.keys(own.views).find((each) => !same(own.views[each], other.views[each]))!;
    if (name === 'blacklist')
      return `blacklists ${listed(Object.keys(own.views[name]!).map((node) => naming.text(node))) || 'no node'}`;
    if (name !== 'routes') return `shows ${name} = ${JSON.stringify(naming.brief(own.views[name]))}`;
    const routes = (own.views.routes as RouteView[]).filter(
      (route) => !(other.views.routes as RouteView[]).some((each) => same(each, route)),
    );
    const texts = routes.map(({ dest, next, hops, seq, valid }) =>
      naming.text(`${valid ? 'a' : 'an invalid'} route to ${dest} via ${next} (${counted(hops, 'hop')}, seq ${seq})`),
    );
    return `holds ${listed(texts) || 'no such route'}`;
  }
}

export function changeText(parting: Parting, was: Conduct, is: Conduct, run: Trace, frames: FrameDeclarations): string {
  const naming = new Naming(run.nodes);
  const [node, event] = [run.nodes[parting.node], eventNoun(parting, run, frames)];
  const [did, does] = [new Telling(naming, was, is)[parting.aspect](), new Telling(naming, is, was)[parting.aspect]()];
  const isFrame = run.steps.at(-1)?.frame !== undefined;
  if (was.isIdle)
    return `The new one ${isFrame ? 'accepts' : 'acts on'} ${event}, which the old one ignored: ${node} ${does}.`;
  if (is.isIdle) return `The new one ignores ${event}, on which the old one acted: there ${node} ${did}.`;
  if (did === does) return `On ${event}, ${node} ${does} in both, but with other contents.`;
  return `On ${event}, ${node} ${does} in the new one, and ${did} in the old one.`;
}
