// What the model's nodes did in a step, beside what the real ones did.
import { viewsOf } from '../model/definition.js';
import type { Field, FrameDeclarations } from '../model/fields.js';
import { type NodeId, nodeIndex } from '../model/node-id.js';
import type { RouteView } from '../model/property.js';
import { addresseeOf, BROADCAST } from '../network/delivery.js';
import type { LockStep, StepTaken } from './lock-step.js';
import {
  type Answer,
  isSymbolic,
  nodeIn,
  normalised,
  packetWord,
  timerWord,
  type WireFrame,
  wireFrame,
} from './wire.js';

export interface Mismatch {
  readonly node: string;
  readonly about: 'frames' | 'deliveries' | 'routes' | 'blacklist' | 'timers';
  /** Each side in words. Of routes and the like, only those that the other side lacks. */
  readonly model: readonly string[];
  readonly real: readonly string[];
}

type Sides = Readonly<Record<Mismatch['about'], readonly string[]>>;

export class Comparison {
  /** Fields that one side has no counterpart for, as "frame.field". */
  readonly uncompared = new Set<string>();

  /** Unless it is `exact`, it leaves out what no property reads: timers, invalid routes, and routes to relays. */
  constructor(
    private readonly run: LockStep,
    private readonly names: readonly string[],
    private readonly isExact: boolean,
  ) {}

  /** The first one in the step that has just been taken. */
  mismatchIn({ reactions, missing }: StepTaken): Mismatch | undefined {
    if (missing) {
      const frame = wireFrame(this.#frames, missing.to, missing.outgoing.value.frame);
      return { node: this.#name(missing.sender), about: 'frames', model: [this.#frameText(frame)], real: [] };
    }
    const { real } = this.run;
    const touched = new Set([...reactions, ...real.answers].map(({ node }) => node));
    for (const node of real.honest.filter((each) => touched.has(each))) {
      const [model, theirs] = [this.#modelSide(node, reactions), this.#realSide(node)];
      for (const about of Object.keys(model) as Mismatch['about'][]) {
        const [ours, others] = [model[about], theirs[about]];
        if (ours.join('\n') === others.join('\n')) continue;
        const only = (side: readonly string[], other: readonly string[]): readonly string[] =>
          about === 'frames' || about === 'deliveries' ? side : side.filter((each) => !other.includes(each));
        return { node: this.#name(node), about, model: only(ours, others), real: only(others, ours) };
      }
    }
    return undefined;
  }

  get #frames(): FrameDeclarations {
    return this.run.network.scenario.protocol.definition.frames;
  }

  #modelSide(node: number, reactions: StepTaken['reactions']): Sides {
    const { network, row } = this.run;
    const { protocol } = network.scenario;
    const { local, timers } = network.states.all[row[node]!]!;
    const effects = reactions.flatMap((each) => (each.node === node && each.effects) || []);
    const view = (name: string): unknown =>
      viewsOf(protocol)[name]?.({ ...local.value, params: protocol.params } as never);
    return this.#sides({
      frames: effects.flatMap(({ sends }) =>
        sends.map((send) => wireFrame(this.#frames, addresseeOf(send), send.frame)),
      ),
      delivered: effects.flatMap(({ delivered }) => delivered.map(packetWord)),
      routes: (view('routes') ?? []) as RouteView[],
      blacklist: Object.keys(view('blacklist') ?? {}) as NodeId[],
      timers: timers.flatMap(({ label: { value } }) => (value.period === undefined ? timerWord(value.name) : [])),
    });
  }

  #realSide(node: number): Sides {
    const { answers, nodes } = this.run.real;
    const own = answers.filter((each) => each.node === node).map(({ answer }) => answer);
    return this.#sides({
      ...nodes[node]!.latest,
      frames: own.flatMap(({ frames }) => frames),
      delivered: own.flatMap(({ delivered }) => delivered),
    });
  }

  #sides(side: Omit<Answer, 'frames'> & { readonly frames: readonly WireFrame[] }): Sides {
    const ends = this.run.network.scenario.flows.flat();
    const routes = side.routes.filter(({ dest, valid }) => this.isExact || (valid && ends.includes(nodeIndex(dest))));
    const name = (id: NodeId): string => this.#name(nodeIndex(id));
    const routeText = ({ dest, next, hops, seq, valid }: RouteView): string =>
      `${valid ? '' : 'invalid '}${name(dest)} via ${name(next)} (hops ${hops}${this.isExact ? `, seq ${seq}` : ''})`;
    return {
      frames: side.frames.map((frame) => this.#frameText(frame)),
      deliveries: side.delivered.map((packet) => this.#packetText(packet)),
      routes: routes.map(routeText).sort(),
      blacklist: side.blacklist.map(name).sort(),
      timers: this.isExact
        ? side.timers.map((timer) => timer.replace(/(?<=\()\d+(?=\))/, (word) => this.#name(Number(word)))).sort()
        : [],
    };
  }

  #frameText({ to, type, fields }: WireFrame): string {
    const declared = this.#frames[type]?.fields ?? {};
    const isCompared = (name: string): boolean => Object.hasOwn(declared, name) && !isSymbolic(declared[name]!);
    for (const name of [...Object.keys(fields), ...Object.keys(declared)])
      if (!isCompared(name)) this.uncompared.add(`${type}.${name}`);
    const texts = Object.keys(declared)
      .filter((name) => isCompared(name) && fields[name] !== undefined)
      .map((name) => `${name}=${this.#valueText(declared[name]!, fields[name]!)}`);
    return [type, to === BROADCAST ? 'to all' : `to ${this.#name(to)}`, ...texts].join(' ');
  }

  #valueText(field: Field, word: string): string {
    if (field.kind === 'packet') return this.#packetText(word);
    if (!['node', 'nodes', 'path', 'seqTable'].includes(field.kind)) return word;
    return normalised(field, word).replace(/(?<=^|,)\d+/g, (each) => this.#name(Number(each)));
  }

  #packetText(word: string): string {
    const [source = '', dest = '', id] = word.split(':');
    return `${id} of ${this.#name(nodeIn(source))}>${this.#name(nodeIn(dest))}`;
  }

  #name(node: number): string {
    return this.names[node] ?? (node < 0 ? 'nobody' : `node ${node}`);
  }
}
