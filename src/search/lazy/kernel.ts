// One instance of the kernel, whose source is in kernel/. It keeps a record of each node state from search to search.
import { readFileSync } from 'node:fs';
import type { NodeStates } from '../../network/node-states.js';
import { inPackage } from '../../support/package.js';
import { Arena, type Memory } from './arena.js';
import { type Observer, Records } from './records.js';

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
  setRecords(records: number, frames: number, lists: number): void;
  open(suspiciousDepth: number): void;
  close(): void;
  advance(count: number): number;
  transmit(sender: number): number;
  forge(sender: number, frame: number): number;
  accepts(sender: number, hasCut: boolean): number;
  push(isUnjudged: boolean): void;
  onPathAfter(row: number): number;
}

/** The part of kernel/host.ts that belongs to one search. */
export interface Host extends Observer {
  completeProgress(progress: number, field: number): number;
  change(progress: number, a: number, b: number): number;
  takeAll(): void;
  takeTransmission(sender: number): void;
  judge(receivers: number): boolean;
  judgeLater(): void;
  noteCycle(): void;
  inspect(): number;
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
  readonly records: Records;
  /** The search under way. */
  host!: Host;

  constructor(states: NodeStates) {
    const host = {
      hear: (state: number, event: number) => this.records.reaction(states.hear(state, event)),
      wouldIgnore: (state: number, event: number) => states.wouldIgnore(state, event),
      complete: (state: number, field: number) => this.records.complete(state, field, this.host),
      completeFrame: (frame: number, field: number) => this.records.completeFrame(frame, field),
      completeProgress: (progress: number, field: number) => this.host.completeProgress(progress, field),
      change: (progress: number, a: number, b: number) => this.host.change(progress, a, b),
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
    this.records = new Records(states, this.arena, this.code.setRecords);
  }

  static module(): object {
    built ??= new WebAssembly.Module(readFileSync(inPackage('dist', 'kernel.wasm')));
    return built;
  }
}
