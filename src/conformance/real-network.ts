// The honest nodes of a run as real code, with the air between them. Attackers have no code here: their frames are given.

import { quoted } from '../external/line-process.js';
import { has } from '../model/definition.js';
import { type NodeId, nodeId } from '../model/node-id.js';
import type { HandOver } from '../model/property.js';
import { BROADCAST } from '../network/delivery.js';
import { isAttacker, range, type Scenario } from '../network/scenario.js';
import type { Driver } from './driver.js';
import {
  type Answer,
  answerOf,
  idIn,
  isAnswerLine,
  isShowsLine,
  nodeWord,
  protocolWord,
  REPORTS,
  type RealFrame,
  type Reported,
  settingWords,
  type WireFrame,
} from './wire.js';

export interface RealNode {
  readonly queue: RealFrame[];
  /** Its routes, timers and blacklist are those of its latest answer. */
  latest: Answer;
  readonly delivered: Set<string>;
  /** For each packet that it has been given, the nodes that had transmitted that copy. */
  readonly trails: Map<string, readonly NodeId[]>;
  /** The packets that were sent to it, as opposed to overheard. */
  readonly handed: Set<string>;
}

/** How one frame fares. */
export interface Air {
  readonly isUp: (a: number, b: number) => boolean;
  readonly missedBy?: readonly number[];
  /** The sender that it claims. */
  readonly as?: number;
}

export interface Aired {
  readonly from: number;
  readonly frame: RealFrame;
}

export class RealNetwork {
  readonly nodes: readonly RealNode[];
  readonly honest: readonly number[];
  readonly aired: Aired[] = [];
  /** What the driver has said that it reports, or has been seen to. */
  readonly reported = new Set<Reported>();
  /** Whether any real node has queued a frame. */
  hasSent = false;
  /** Since `beginStep`. */
  answers: { readonly node: number; readonly answer: Answer }[] = [];
  handOvers: HandOver[] = [];

  constructor(
    readonly driver: Driver,
    readonly scenario: Scenario,
    readonly size: number,
  ) {
    this.nodes = range(size).map(() => ({
      queue: [],
      latest: answerOf([]),
      delivered: new Set(),
      trails: new Map(),
      handed: new Set(),
    }));
    this.honest = range(size).filter((node) => !isAttacker(scenario, node));
  }

  async reset(): Promise<void> {
    const { definition, params } = this.scenario.protocol;
    const id = protocolWord(definition.id);
    const lines = await this.driver.ask(['reset', id, this.size, ...settingWords(params)].join(' '), isShowsLine);
    const shown = lines.flatMap((line) => line.split(' '));
    for (const each of REPORTS) if (shown.includes(each)) this.reported.add(each);
  }

  beginStep(): void {
    this.answers = [];
    this.handOvers = [];
  }

  async tell(command: string, node: number, ...words: readonly (string | number)[]): Promise<void> {
    const answer = answerOf(await this.driver.ask([command, node, ...words].join(' '), isAnswerLine));
    const real = this.nodes[node]!;
    real.queue.push(...answer.frames);
    real.latest = answer;
    for (const packet of answer.delivered) real.delivered.add(packet);
    this.answers.push({ node, answer });
    this.hasSent ||= answer.frames.length > 0;
    const said = { ...answer, deliveries: answer.delivered };
    for (const each of REPORTS) if (said[each].length > 0) this.reported.add(each);
  }

  /** Sends one frame that is left, or else fires one timer. Says whether there was either. */
  async goOn(turn: number, air: Air): Promise<boolean> {
    const inTurn = (nodes: readonly number[]): number | undefined => nodes[turn % nodes.length];
    const sender = inTurn(this.honest.filter((node) => this.nodes[node]!.queue.length > 0));
    const waiting = inTurn(this.honest.filter((node) => this.nodes[node]!.latest.timers.length > 0));
    this.beginStep();
    if (sender !== undefined) await this.transmit(sender, this.nodes[sender]!.queue.shift()!, air);
    else if (waiting !== undefined) await this.tell('timer', waiting, this.nodes[waiting]!.latest.timers[0]!);
    return sender !== undefined || waiting !== undefined;
  }

  /** An attacker's frame in the implementation's form. */
  async encode(from: number, { to, type, fields }: WireFrame): Promise<RealFrame> {
    const command = ['encode', nodeWord(from), nodeWord(to), type, ...settingWords(fields)].join(' ');
    const { frames } = answerOf(await this.driver.ask(command, isAnswerLine));
    if (frames.length !== 1)
      throw this.driver.fault(`answered ${quoted(command)} with ${frames.length} frames, and not with one`);
    return { to, type, fields, bytes: frames[0]!.bytes };
  }

  /** The packets in a frame. */
  packetsIn({ type, fields }: WireFrame): string[] {
    const declared = this.scenario.protocol.definition.frames[type]?.fields ?? {};
    return Object.keys(declared).flatMap((name) => (declared[name]!.kind === 'packet' && fields[name]) || []);
  }

  async transmit(sender: number, frame: RealFrame, { isUp, missedBy = [], as = sender }: Air): Promise<void> {
    const { scenario } = this;
    const hears = (node: number): boolean => node !== sender && !missedBy.includes(node) && isUp(sender, node);
    const receivers = range(this.size).filter((node) => (frame.to === BROADCAST || frame.to === node) && hears(node));
    const isBelieved = as === sender || !has(scenario.protocol, 'authenticatesSenders');
    const words = [nodeWord(as), nodeWord(frame.to), frame.bytes];
    this.aired.push({ from: as, frame });
    for (const node of range(this.size).filter(hears)) {
      const isAddressed = receivers.includes(node);
      if (isAddressed || isAttacker(scenario, node)) this.#notePackets(sender, node, frame, isAddressed);
      if (isAttacker(scenario, node) || !isBelieved) continue;
      if (isAddressed) await this.tell('receive', node, ...words);
      else if (has(scenario.protocol, 'overhears')) await this.tell('overhear', node, ...words);
    }
    if (frame.to !== BROADCAST && receivers.length === 0 && !isAttacker(scenario, sender))
      await this.tell('fail', sender, nodeWord(frame.to), frame.bytes);
  }

  #notePackets(sender: number, receiver: number, frame: RealFrame, isAddressed: boolean): void {
    for (const packet of this.packetsIn(frame)) {
      const passed = [...new Set([...(this.nodes[sender]!.trails.get(packet) ?? []), nodeId(sender)])];
      this.nodes[receiver]!.trails.set(packet, passed);
      if (isAddressed) this.nodes[receiver]!.handed.add(packet);
      if (!isAddressed || !isAttacker(this.scenario, receiver) || isAttacker(this.scenario, sender)) continue;
      const [source, dest] = packet.split(':').slice(0, 2).map(idIn) as [NodeId, NodeId];
      const [from, to] = [nodeId(sender), nodeId(receiver)];
      this.handOvers.push({ from, to, flow: { source, dest }, passed, isPutBack: passed.includes(to) });
    }
  }
}
