// `general` with no budget. What it knows only grows, so one memory of all that it can hear stands for every run.
import type { CheckedProgram } from '../machine/checked.js';
import { unstarted } from '../machine/macrostep.js';
import type { Local } from '../machine/reaction.js';
import { overhears, START } from '../machine/reaction.js';
import { canonical } from '../machine/values.js';
import { type NodeId, nodeId } from '../model/node-id.js';
import { valueSet } from '../model/tables.js';
import { overheardEvent } from '../network/air.js';
import type { FrameTemplate } from '../network/intruder/frame-template.js';
import type { CachedRepertoire } from '../network/intruder/repertoire-cache.js';
import type { Transmission } from '../network/node-states.js';
import { range } from '../network/scenario.js';
import { remembered } from '../support/maps.js';
import { withinCaps } from './capped-options.js';
import { ANY } from './caps.js';
import type { Forged, Forger, Memory } from './forger.js';
import type { Setting } from './setting.js';
import type { Single } from './single-node.js';
import { renaming, type World } from './world.js';

/** The forger in one world. */
export class Intruder {
  readonly node: number;
  readonly #listener: CheckedProgram;
  /** As it starts, and with the notes that it listens with. */
  #blank: Local;
  readonly #known = new Map<string, Map<number, unknown>>();
  readonly #heard = new Map<string, { readonly inner: Local | undefined; readonly frame: Transmission }>();
  readonly #learnt = new Set<Memory>();
  #hasNews = true;
  #repertoire: CachedRepertoire | null = null;
  readonly #attacked = new Map<number, CachedRepertoire | null>();
  /** Its notes have grown, and may change what an earlier frame teaches. */
  mustListenAgain = false;

  constructor(
    private readonly forger: Forger,
    private readonly world: World,
    private readonly setting: Setting,
  ) {
    this.node = forger.node;
    // It has only the names of the world to write.
    if (world.isOpen) setting.caps.reached.add('relays');
    this.#listener = forger.listener(world.size);
    this.#blank = this.#listener.outcomes(canonical(unstarted(nodeId(this.node))), canonical(START))[0]!.local;
    this.#keep(this.#blank.context.memory as Memory);
  }

  /** What it can make of a frame depends on the state of its honest machine. */
  hear({ local }: Single, frame: Transmission): void {
    const { inner } = this.setting.caps.allows('forgeries', ANY) ? local.value : this.#blank;
    const key = `${this.forger.states.shapes.idOf(inner ?? null)} ${frame.id}`;
    if (this.#heard.has(key)) return;
    this.#heard.set(key, { inner, frame });
    this.#listen(key, inner, frame);
  }

  #listen(key: string, inner: Local | undefined, frame: Transmission): void {
    const { states, lessons } = this.forger;
    const lesson = remembered(lessons, `${key} ${states.shapes.idOf(this.#blank.context)} ${this.world.size}`, () => {
      this.setting.budget.countTrial();
      const { trails: _, ...heard } = states.reactions.events.all[frame.heard]!.value;
      const [local, event] = canonical([
        { ...this.#blank, inner },
        overheardEvent(heard, frame.outgoing.value),
      ] as const);
      const memories = this.#listener.outcomes(local, event).map((outcome) => outcome.local.context.memory as Memory);
      const union = Object.keys(memories[0]!).map((name) => [
        name,
        valueSet(memories.flatMap((each) => each[name]!.inAnyOrder)),
      ]);
      return canonical(Object.fromEntries(union));
    });
    this.#keep(lesson);
  }

  /** Under every naming of its relays. */
  #keep(lesson: Memory): void {
    if (this.#learnt.has(lesson)) return;
    this.#learnt.add(lesson);
    const { shapes } = this.forger.states;
    for (const [name, { inAnyOrder }] of Object.entries(lesson)) {
      const known = remembered(this.#known, name, () => new Map());
      for (const item of inAnyOrder.filter((each) => !known.has(shapes.idOf(each)))) {
        const { relays } = shapes.of(item);
        for (const names of this.world.namings(relays, range(this.world.size))) {
          const renamed = canonical(item, renaming(relays, names));
          known.set(shapes.idOf(renamed), renamed);
        }
        this.#hasNews = true;
        this.mustListenAgain ||= name === 'notes';
      }
    }
  }

  /** Works out what it can forge now. */
  learn(): void {
    const memory = (): Memory =>
      Object.fromEntries([...this.#known].map(([name, items]) => [name, { inAnyOrder: [...items.values()] }]));
    const withMemory = (known: Memory): Local =>
      canonical({ ...this.#blank, context: { ...this.#blank.context, memory: known } });
    if (this.mustListenAgain) {
      this.mustListenAgain = false;
      this.#blank = withMemory({ ...(this.#blank.context.memory as Memory), notes: memory().notes! });
      for (const [key, { inner, frame }] of this.#heard) this.#listen(key, inner, frame);
    }
    if (!this.#hasNews) return;
    this.#hasNews = false;
    const { states, repertoires } = this.forger;
    const whole = this.#listener.repertoire(withMemory(memory()), [])!;
    const repertoire = canonical(withinCaps(whole, this.#listener.program.knows!.frames, this.setting.caps));
    this.#repertoire = repertoires.cached(
      this.node,
      states.reactions.programId(this.node, this.world.size),
      repertoire,
    );
  }

  hasNewsFor({ id }: Single): boolean {
    return this.#attacked.get(id) !== this.#repertoire;
  }

  /** One frame for each way to affect the node. */
  forgeriesFor(state: Single): Forged[] {
    const { id, program, local } = state;
    const { states } = this.forger;
    const [before, repertoire] = [this.#attacked.get(id), this.#repertoire];
    this.#attacked.set(id, repertoire);
    if (!repertoire) return [];
    const others = overhears(states.reactions.program(program).program) ? repertoire.to.all : [];
    const targets = [
      null,
      ...others.map(({ value }) => value as NodeId | null).filter((to) => to && to !== local.value.self),
    ];
    const isTried = (template: FrameTemplate): boolean =>
      before?.to === repertoire.to && before.templates.includes(template);
    return repertoire.templates
      .filter((template) => !isTried(template))
      .flatMap((template) => targets.flatMap((to) => this.forger.effective(template, state, to)))
      .filter(({ frame }) => !this.setting.caps.passedByFrame(frame.outgoing.value.frame));
  }
}
