// One instance of the kernel, whose source is in kernel/. It keeps a record of each node state from search to search.
import { readFileSync } from 'node:fs';
import { BROADCAST } from '../../network/delivery.js';
import type { NodeStates } from '../../network/node-states.js';
import { isAttacker } from '../../network/scenario.js';
import { inPackage } from '../../support/package.js';
import { Arena, type Memory } from './arena.js';
import { Forms } from './forms.js';
import * as at from './layout.js';

/** The exports of kernel/search.ts. A truth value is 0 or 1. */
export interface Exports {
  readonly memory: Memory;
  setNetwork(
    size: number,
    firstRelay: number,
    options: number,
    attackers: number,
    overhearers: number,
    movers: number,
  ): void;
  setProgresses(address: number): void;
  setRecords(records: number, names: number): void;
  open(suspiciousDepth: number): void;
  close(): void;
  advance(count: number): number;
  transmit(sender: number): number;
  accepts(sender: number, hasCut: boolean): number;
  push(isUnjudged: boolean): void;
  onPathAfter(row: number): number;
}

/** The part of kernel/host.ts that belongs to one search. */
export interface Host {
  takeAll(): void;
  takeTransmission(sender: number): void;
  judge(receivers: number): boolean;
  judgeLater(): void;
  noteCycle(): void;
  inspect(): number;
  /** The field `VIEW` of a state, and then its `EDGES`. */
  looksOf(state: number): readonly number[];
  mayMove(state: number): boolean;
}

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

let built: object | undefined;

export class Kernel {
  readonly code: Exports;
  readonly arena: Arena;
  /** The search under way. */
  host!: Host;
  readonly #forms: Forms;
  #records = 0;
  #names = 0;
  #count = 0;
  #nameCount = 0;

  constructor(private readonly states: NodeStates) {
    const host = {
      hear: (state: number, event: number) => this.#updated(states.hear(state, event)),
      wouldIgnore: (state: number, event: number) => states.wouldIgnore(state, event),
      complete: (state: number, field: number) => this.#complete(state, field),
      takeAll: () => this.host.takeAll(),
      takeTransmission: (sender: number) => this.host.takeTransmission(sender),
      judge: (receivers: number) => this.host.judge(receivers),
      judgeLater: () => this.host.judgeLater(),
      noteCycle: () => this.host.noteCycle(),
      inspect: () => this.host.inspect(),
      allocate: (bytes: number) => this.arena.allocate(bytes >>> 0),
      release: (address: number) => this.arena.release(address >>> 0),
    };
    this.code = new WebAssembly.Instance(Kernel.module(), { host }).exports;
    this.arena = new Arena(this.code.memory);
    this.#forms = new Forms(states);
  }

  static module(): object {
    built ??= new WebAssembly.Module(readFileSync(inPackage('dist', 'kernel.wasm')));
    return built;
  }

  /** Views and moves depend on the search. */
  forgetLooks(): void {
    const { words } = this.arena;
    for (let state = 0; state < this.#count; state++)
      words[this.#recordOf(state) + at.VIEW] = words[this.#recordOf(state) + at.MOVES] = -1;
  }

  /** Takes in the node states that have been made since the last call. */
  update(): void {
    while (this.#count < this.states.all.length) this.#add(this.#count);
  }

  #updated(answer: number): number {
    this.update();
    return answer;
  }

  #recordOf(state: number): number {
    return (this.#records + state * at.RECORD_BYTES) / 4;
  }

  #add(state: number): void {
    const { states, arena } = this;
    const { node, queue } = states.all[state]!;
    const { form, colour, named } = this.#forms.of(state);
    // Either request may fail for want of memory, and the kernel must then know where the other has gone.
    this.#records = arena.withRoom(this.#records, (state + 1) * at.RECORD_BYTES);
    this.code.setRecords(this.#records, this.#names);
    this.#names = arena.withRoom(this.#names, 4 * (this.#nameCount + named.length));
    this.code.setRecords(this.#records, this.#names);

    const [{ words }, record, frame] = [arena, this.#recordOf(state), queue[0]];
    const hasData = frame !== undefined && frame.packets.length > 0;
    const mayBeSilent = queue.length === 1 && frame!.to === BROADCAST && !hasData && !isAttacker(states.scenario, node);
    const ofFrame =
      (mayBeSilent ? at.MAY_BE_SILENT : 0) | (hasData ? at.CARRIES_DATA : 0) | (frame?.tunnel ? at.TUNNELS : 0);
    words.fill(-1, record, record + at.RECORD_BYTES / 4);
    words[record + at.FLAGS] = states.flags[state]! | ofFrame;
    words[record + at.FORM] = form;
    words[record + at.COLOUR] = colour;
    words[record + at.NAMED] = named.reduce((mask, relay) => mask | (1 << relay), 0);
    words[record + at.NAMES] = (this.#nameCount << 5) | named.length;
    words[record + at.HEARD] = frame?.heard ?? 0;
    words[record + at.TO] = frame?.to ?? 0;
    for (const relay of named) words[this.#names / 4 + this.#nameCount++] = relay;
    this.#count++;
  }

  #complete(state: number, field: number): number {
    const { states, host } = this;
    if (field === at.VIEW) {
      const looks = host.looksOf(state);
      this.arena.words.set(looks, this.#recordOf(state) + field);
      return looks[0]!;
    }
    const value =
      field === at.POPPED
        ? states.popped(state)
        : field === at.MOVES
          ? Number(host.mayMove(state))
          : states.overheard(states.all[state]!.queue[0]!);
    this.update();
    this.arena.words[this.#recordOf(state) + field] = value;
    return value;
  }
}
