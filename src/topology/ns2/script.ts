import { isNumber, quote, type Source } from '../source.js';
import { type Endpoint, FLOW_SETTINGS, type Setting } from './flows.js';
import { Marks } from './marks.js';
import { ScriptNodes } from './nodes.js';
import { type Command, commandsOf, Variables, type Word } from './tcl.js';

export type Aspect = 'positions' | 'moves' | 'flows' | 'links';

/** What betrays each aspect in code that only a run could follow. */
const SIGNS: readonly (readonly [Aspect, RegExp])[] = [
  ['positions', /\bset[ \t]+[XY]_[ \t]+[^\s\];]/],
  ['moves', /\bsetdest\b|\brandom-motion[ \t]+1/],
  [
    'flows',
    /\bnew[ \t]+Application\/|\b(?:attach-(?:agent|app|source)|create-connection|connect)\s|\bset[ \t]+(?:interval_|rate_|packetSize_)[ \t]+[^\s\];]/,
  ],
  ['links', /\b(?:(?:du|sim)plex-link|newLan|make-lan)\s/],
];

const SHAPES_FLOWS = /\/CBR$|^Agent\/UDP$/;

/**
 * What an ns-2 file states outright, at its top level and in `at` commands. Loops, conditions, procedures and
 * expressions are never run: where they touch an aspect, that aspect is marked as unknown.
 */
export class Script {
  readonly nodes: ScriptNodes;
  readonly marks: Marks;
  readonly endpoints: Endpoint[] = [];
  readonly wires: { from: string; to: string; line: number; directed: boolean }[] = [];
  /** The first line at which each aspect needs a run. */
  readonly unknown = new Map<Aspect, number>();
  /** A whole scenario, as opposed to a generated file of movement or traffic. */
  readonly isWhole: boolean;
  declaredNodes: number | undefined;
  private readonly variables = new Variables();
  private readonly objects = new Map<string, Endpoint>();
  /** For each variable that holds a node, the variable that it was made in. */
  private readonly holders = new Map<string, string>();
  private readonly defaults = new Map<string, Map<string, Setting>>();
  private readonly later: (() => void)[] = [];

  constructor(private readonly source: Source) {
    this.nodes = new ScriptNodes(source);
    this.marks = new Marks(source, this.variables, (word) => this.node(word));
    this.isWhole = /\[\s*new\s+Simulator\b/.test(source.text);
    const announced = /^# nodes: (\d+), (?:pause|speed)/m.exec(source.text);
    if (announced) this.declaredNodes = Number(announced[1]);
    let count = 0;
    for (const command of commandsOf(source, source.text, 1)) {
      source.limit('items', ++count, command.line);
      this.read(command, undefined);
    }
    for (const read of this.later) read();
    for (const [node, line] of this.marks.made) this.nodes.mention(node, line);
  }

  private read(command: Command, time: number | undefined): void {
    const { line, words } = command;
    const [head, method, ...rest] = words as [Word, ...Word[]];
    let understood = false;
    if (this.marks.read(command, time)) return;
    if (head.text === 'set') understood = time === undefined && this.assign(words, line);
    else if (/^\\?\$/.test(head.text))
      understood = method !== undefined && this.call(head, this.spelled(method.text, line), rest, line, time);
    else if (method?.text === 'set' && rest.length === 2 && !head.text.startsWith('['))
      understood = this.classDefault(head.text, rest, line);
    else if (head.text === 'create-god' && method)
      this.declaredNodes = Number(this.variables.value(method)) || undefined;
    if (!understood) this.skip(command);
  }

  /** Tcl minds letter case, but what was meant is plain. */
  private spelled(word: string, line: number): string {
    const right = /^[xyz]_$/.test(word)
      ? word.toUpperCase()
      : /^(?:set|at|setdest)$/i.test(word)
        ? word.toLowerCase()
        : word;
    if (right !== word) this.source.warn(line, 'read a word in a letter case that ns-2 would not take', quote(word));
    return right;
  }

  private node(word: Word): string | undefined {
    const variable = this.variables.reference(word);
    return this.holders.get(variable ?? '') ?? variable;
  }

  private assign([, target, value, extra]: readonly Word[], line: number): boolean {
    const name = target && this.variables.name(target.text);
    if (!name || !value || extra) return false;
    this.variables.set(name, this.variables.value(value));
    const made = /^\[\s*new\s+((?:Agent|Application)\/[\w/]+)\s*\]$/.exec(value.text);
    const attached = /^\[\s*(\S+)\s+attach-(?:source|app)\s+([\w/]+)\s*\]$/.exec(value.text);
    const object = made
      ? this.create(made[1]!, line)
      : attached
        ? this.create(`Application/${attached[2]}`, line)
        : (this.connection(value, line) ?? this.object(value));
    const agent = attached && this.object({ text: attached[1]!, braced: false });
    if (object && agent) object.agent = agent;
    if (object) this.objects.set(name, object);
    else this.objects.delete(name);
    const isNode = /^\[\s*\$\w+\s+node\b/.test(value.text);
    // Nodes are named after their variables, so two that are made in one variable would merge.
    if (isNode && this.holders.get(name) === name) {
      this.source.fail(line, `${quote(name)} holds a node already. Give each node a variable of its own`);
    }
    if (isNode) this.nodes.mention(name, line);
    const held = isNode ? name : this.holders.get(this.variables.reference(value) ?? '');
    if (held) this.holders.set(name, held);
    if (/^(?:val|opt)\(nn\)$/.test(name)) this.declaredNodes ??= Number(this.variables.value(value)) || undefined;
    const isAgent = this.marks.assigned(name, value, isNode, line);
    return (
      object !== undefined ||
      isNode ||
      isAgent ||
      /^\[new Simulator\]$/.test(value.text) ||
      !value.text.includes('[') ||
      value.text === '[God instance]'
    );
  }

  private create(kind: string, line: number): Endpoint {
    const endpoint = { kind, line, settings: [...(this.defaults.get(kind)?.values() ?? [])], switches: [] };
    this.endpoints.push(endpoint);
    return endpoint;
  }

  /** `[$ns create-connection TCP $from TCPSink $to 0]` makes two agents and joins them. It gives the first. */
  private connection({ text }: Word, line: number): Endpoint | undefined {
    const [, call, ...words] = text.startsWith('[') ? text.slice(1, -1).trim().split(/\s+/, 7) : [];
    const nodes = [words[1], words[3]].map((word = '') => this.node({ text: word, braced: false }));
    if (call !== 'create-connection' || nodes.includes(undefined)) return undefined;
    const [from, to] = nodes.map((node, at) => {
      this.nodes.mention(node!, line);
      return Object.assign(this.create(`Agent/${words[2 * at]}`, line), { node });
    });
    from!.peer = to;
    to!.peer = from;
    return from;
  }

  private object(word: Word | undefined): Endpoint | undefined {
    return word && this.objects.get(this.variables.reference(word) ?? '');
  }

  private classDefault(kind: string, [key, word]: readonly Word[], line: number): boolean {
    if (/^(?:RXThresh_|Pt_)$/.test(key!.text)) {
      this.source.warn(line, 'the range is not worked out from the radio settings: give it with --range');
    }
    const value = this.variables.value(word!);
    if (!SHAPES_FLOWS.test(kind) || !FLOW_SETTINGS.test(key!.text)) return true;
    if (value === undefined) return this.needsRun('flows', line);
    this.defaults.set(kind, (this.defaults.get(kind) ?? new Map()).set(key!.text, { key: key!.text, value, line }));
    return true;
  }

  private call(head: Word, method: string, words: readonly Word[], line: number, time: number | undefined): boolean {
    const object = this.object(head);
    if (object) return this.configure(object, method, words, line, time);
    if (method === 'at') return time === undefined && this.schedule(words, line);
    if (method === 'setdest') return this.move(head, words, line, time);
    if (method === 'set' && /^[XYZ]_$/i.test(words[0]?.text ?? '')) return this.place(head, words, line, time);
    const [first, second] = words.slice(0, 2).map((word) => this.node(word));
    const [from, to] = [this.object(words[0]), this.object(words[1])];
    if (method === 'attach-agent' && first && to) {
      this.nodes.mention(first, line);
      to.node = first;
    } else if (method === 'connect' && from && to) {
      from.peer = to;
      to.peer = from;
    } else if (/^(?:du|sim)plex-link$/.test(method) && first && second) {
      for (const end of [first, second]) this.nodes.mention(end, line);
      this.wires.push({ from: first, to: second, line, directed: method === 'simplex-link' });
    } else return method === 'set-dist' && words.length === 3;
    return true;
  }

  private schedule(words: readonly Word[], line: number): boolean {
    const [when, ...action] = words;
    if (!when || action.length === 0) this.source.fail(line, '"at" needs a time and a command. Is the line cut off?');
    const time = this.number(when, 'a time', line);
    if (time === undefined) return false;
    if (time < 0) this.source.fail(line, `the time ${time} is negative`);
    const read = (): void => {
      const commands = action.length > 1 ? [{ line, words: action }] : commandsOf(this.source, action[0]!.text, line);
      for (const command of commands) this.read(command, time);
    };
    // Variables in braces are looked up when the time comes, so after the whole script.
    if (action[0]!.braced) this.later.push(read);
    else read();
    return true;
  }

  private move(head: Word, words: readonly Word[], line: number, time = 0): boolean {
    if (words.length !== 3) this.source.fail(line, 'setdest needs x, y and a speed');
    const node = this.node(head);
    const [x, y, speed] = words.map((word) => this.number(word, 'a position or speed', line));
    if (node === undefined || x === undefined || y === undefined || speed === undefined)
      return this.needsRun('moves', line);
    if (speed < 0) this.source.fail(line, `the speed ${speed} is negative`);
    this.nodes.move(node, { time, x, y, speed }, line);
    return true;
  }

  private place(head: Word, words: readonly Word[], line: number, time = 0): boolean {
    if (words.length !== 2) this.source.fail(line, `${words[0]!.text} needs one value`);
    const node = this.node(head);
    const value = this.number(words[1]!, 'a position or speed', line);
    const axis = this.spelled(words[0]!.text, line) as 'X_' | 'Y_' | 'Z_';
    if (node === undefined || value === undefined)
      return axis !== 'Z_' && this.needsRun(time ? 'moves' : 'positions', line);
    if (!time || axis === 'Z_') this.nodes.place(node, axis, value, line);
    else this.nodes.move(node, { time, speed: Infinity, keepsCourse: true, [axis === 'X_' ? 'x' : 'y']: value }, line);
    return true;
  }

  private configure(object: Endpoint, method: string, words: readonly Word[], line: number, time?: number): boolean {
    const agent = this.object(words[0]);
    if (method === 'start' || method === 'stop') object.switches.push({ time: time ?? 0, on: method === 'start' });
    else if (method === 'attach-agent' && agent) object.agent = agent;
    else if (method === 'set' && words.length === 2) {
      const [key, value] = [words[0]!.text, this.variables.value(words[1]!)];
      if (!SHAPES_FLOWS.test(object.kind)) return true;
      if (!FLOW_SETTINGS.test(key)) {
        const isSlip = /^(?:packet_?size|interval|rate|random|maxpkts)_?$/i.test(key);
        if (isSlip) this.source.warn(line, 'ignored a misspelt setting, as ns-2 does', quote(key));
        return true;
      }
      if (value === undefined || time) return this.needsRun('flows', line);
      object.settings.push({ key, value, line });
    } else return false;
    return true;
  }

  /** Undefined if only a run could tell. */
  private number(word: Word, what: string, line: number): number | undefined {
    const text = this.variables.value(word);
    if (text === undefined) return undefined;
    return isNumber(text) ? Number(text) : this.source.fail(line, `${what} must be a number, not ${quote(text)}`);
  }

  private needsRun(aspect: Aspect, line: number): true {
    if (!this.unknown.has(aspect)) this.unknown.set(aspect, line);
    return true;
  }

  private skip(command: Command): void {
    const [{ source }, { line, words }] = [this, command];
    const whole = words.map((word) => word.text).join(' ');
    if (!this.isWhole && /^(?:\$|set\b)/.test(whole) && !source.text.endsWith('\n') && line === source.lastLine()) {
      source.fail(line, `${quote(whole)} is not a whole command. Is the file cut off?`);
    }
    const code = words.map((word) => word.text.replace(/^[ \t]*#.*/gm, '')).join(' ');
    for (const [aspect, sign] of SIGNS) if (sign.test(code)) this.needsRun(aspect, line);
    for (const [, name] of code.matchAll(
      /\$(\w{1,99}(?:\([^()]{0,99}\))?|\w{1,99}\$\w{1,99})[ \t]+(?:start|stop)\b/g,
    )) {
      if (this.objects.has(name!) || (name!.includes('$') && !/^n(?:ode)?_?[($]/.test(name!)))
        this.needsRun('flows', line);
    }
    this.marks.skipped(command, code);
    // What skipped code may have changed is no longer known. A procedure's variables are its own.
    if (words[0]!.text !== 'proc') {
      for (const [, name] of code.matchAll(/\b(?:set|incr|append|foreach)[ \t]+([\w()]+)/g))
        this.variables.set(name!, undefined);
    }
    if (words[0]!.text === 'source') source.warn(line, 'did not follow another file', quote(whole));
    else source.warn(line, 'skipped a command, since scripts are never run', quote(whole));
  }
}
