// ns-2 has no attackers. People patch one in, and mark its nodes in one of a few ways.
import { quote, type Source } from '../source.js';
import { type Command, commandsOf, type Variables, type Word } from './tcl.js';
import type { Switch } from './traffic.js';

const KINDS = '(?:(?:black|gr[ae]y|worm|sink)[-_ ]?hole|malicious|hacker|attacker|selfish)';
const ATTACK = new RegExp(KINDS, 'i');
/** Words such as `blackhole`, `set-malicious` and `isAttacker_`; and such as `nonmalicious` and `stop_blackhole`. */
const TURNS_ON = new RegExp(
  `^(?:set|is|make|be|start|enable|aodv)?[-_]?(?:${KINDS}[-_]?)+(?:attack)?[-_]?(?:node|aodv|mode|flag|on|start)?\\d*_?$`,
  'i',
);
const TURNS_OFF = new RegExp(
  `^(?:(?:non?|not|un|unset|stop|disable|end)[-_]?${KINDS}\\w*|${KINDS}[-_]?(?:off|stop|end))$`,
  'i',
);
/** In code that is skipped: a word to a routing agent, or a choice of routing protocol. */
const SIGN = new RegExp(
  `(?:(?:ragent_|agent\\s+255)\\s*\\\\?\\]|^[ \\t]*\\$\\S+|["{][ \\t]*\\\\?\\$\\S+)[ \\t]*(?:set[ \\t]+)?[\\w-]{0,20}${KINDS}|-adhocRouting\\s+\\S{0,20}${KINDS}`,
  'im',
);
const MAKES_NODE = /\[\s*\$\w+\s+node\b/;

/** The variables of the nodes that a script makes attackers, and when. */
export class Marks {
  /** For each node, the commands that turn its attack on and off. */
  readonly switches = new Map<string, Switch[]>();
  /** The nodes that were made under a routing protocol with an attack's name. */
  readonly made = new Map<string, number>();
  /** The first place that may make an attacker, where reading does not tell. */
  doubt: { line: number; cause: string } | undefined;
  /** The first label that speaks of an attack. */
  label: number | undefined;
  /** For each variable that holds a routing agent, its node. */
  private readonly agents = new Map<string, string>();
  private isMakingAttackers = false;

  constructor(
    private readonly source: Source,
    private readonly variables: Variables,
    private readonly nodeOf: (word: Word) => string | undefined,
  ) {}

  /** Notes `set name value`. True if the value is a node's routing agent. */
  assigned(name: string, value: Word, isNode: boolean, line: number): boolean {
    if (isNode && this.isMakingAttackers) this.made.set(name, line);
    const node = this.ownerOf(value);
    if (node !== undefined) this.agents.set(name, node);
    return node !== undefined;
  }

  /** True if the command is a mark, such as `[$node_(1) set ragent_] blackhole`. */
  read({ line, words }: Command, time = 0): boolean {
    const [head, ...rest] = words as [Word, ...Word[]];
    const routing = rest.findIndex(({ text }) => text === '-adhocRouting');
    if (routing >= 0 && rest[routing + 1])
      this.isMakingAttackers = ATTACK.test(this.variables.value(rest[routing + 1]!) ?? '');
    const [word, given] = rest[0]?.text === 'set' ? rest.slice(1) : rest;
    if (word?.text === 'label' && ATTACK.test(given?.text ?? '')) this.label ??= line;
    if (!word || !ATTACK.test(word.text) || !/^\\?[$[]/.test(head.text)) return false;
    const node = this.ownerOf(head) ?? this.agents.get(this.variables.reference(head) ?? '') ?? this.nodeOf(head);
    const [isOn, value] = [TURNS_ON.test(word.text), given ? this.variables.value(given) : ''];
    if (!isOn && !TURNS_OFF.test(word.text))
      this.doubt ??= { line, cause: `${quote(word.text)} may or may not make an attacker` };
    else if (node === undefined || value === undefined) this.needsRun(line);
    else {
      const on = isOn !== /^(?:0|false|off|no)$/i.test(value);
      // "Not honest" is too little to go by.
      if (isOn || !on) this.switches.set(node, [...(this.switches.get(node) ?? []), { time, on }]);
    }
    return true;
  }

  /** A command that is not followed, such as a loop. `code` is its text without comments. */
  skipped(command: Command, code: string): void {
    const isConfig = command.words[1]?.text === 'node-config';
    const routing = /-adhocRouting\s+(\S+)/.exec(code)?.[1];
    const isHidden =
      SIGN.test(code) || ATTACK.test((routing && this.variables.value({ text: routing, braced: false })) ?? '');
    if (isHidden && !isConfig) this.needsRun(command.line);
    else if (this.isMakingAttackers && MAKES_NODE.test(code)) {
      const nodes = routing === undefined ? this.countedOff(command) : undefined;
      if (!nodes) this.needsRun(command.line);
      for (const node of nodes ?? []) this.made.set(node, command.line);
    }
  }

  private needsRun(line: number): void {
    this.doubt ??= { line, cause: 'only a run could tell which attackers this marks' };
  }

  /** The nodes of `for {set i 5} {$i < 7} {incr i} { set node_($i) [$ns node] }`. */
  private countedOff({ line, words }: Command): string[] | undefined {
    const [head, init, test, step, body] = words.map(({ text }) => text.trim());
    const [, counter, first] = /^set\s+(\w+)\s+(\S+)$/.exec(init ?? '') ?? [];
    const [, tested, orEqual, last] = /^\$(\w+)\s*<(=?)\s*(\S+)$/.exec(test ?? '') ?? [];
    if (head !== 'for' || !counter || !body || tested !== counter || step?.replace(/\s+/, ' ') !== `incr ${counter}`)
      return undefined;
    const [from, to] = [first!, last!].map((text) => Number(this.variables.value({ text, braced: false })));
    const inside = [...commandsOf(this.source, body, line)].map((each) => each.words.map(({ text }) => text));
    const makers = inside.filter((each) => MAKES_NODE.test(each.join(' ')));
    const [verb, name] = makers[0] ?? [];
    const isPlain = inside.every((each) => each === makers[0] || each[0]!.startsWith('$') || each[0] === 'puts');
    if (makers.length !== 1 || verb !== 'set' || !isPlain || !name!.includes(`$${counter}`)) return undefined;
    if (!Number.isInteger(from) || !Number.isInteger(to)) return undefined;
    const length = to! - from! + (orEqual ? 1 : 0);
    this.source.limit('nodes', length, line);
    return Array.from({ length }, (_, i) => name!.replace(`$${counter}`, String(from! + i)));
  }

  /** The node in `[$node_(1) set ragent_]` or `[$node_(1) agent 255]`. */
  private ownerOf({ text }: Word): string | undefined {
    const node = /^\\?\[\s*(\S{1,200})\s+(?:set\s+ragent_|agent\s+255)\s*\\?\]$/i.exec(text)?.[1];
    return node && this.nodeOf({ text: node, braced: false });
  }
}
