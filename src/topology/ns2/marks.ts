// ns-2 has no attackers. People patch one in, and mark its nodes in one of a few ways.
import { quote, type Source } from '../source.js';
import type { Command, Variables, Word } from './tcl.js';

const ATTACK = /(?:black|gr[ae]y|worm|sink)[-_ ]?hole|malicious|hacker|attacker|selfish/i;

/** The variables of the nodes that a script makes attackers. */
export class Marks {
  readonly nodes = new Set<string>();
  /** For each variable that holds a routing agent, its node. */
  private readonly agents = new Map<string, string>();
  private isMakingAttackers = false;

  constructor(
    private readonly source: Source,
    private readonly variables: Variables,
    private readonly nodeOf: (word: Word) => string | undefined,
  ) {}

  /** Notes `set name value`. True if the value is a node's routing agent. */
  assigned(name: string, value: Word, isNode: boolean): boolean {
    if (isNode && this.isMakingAttackers) this.nodes.add(name);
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
    const [word, value] = rest[0]?.text === 'set' ? rest.slice(1) : rest;
    if (word?.text === 'label' && ATTACK.test(value?.text ?? '') && this.nodes.size === 0)
      this.source.warn(line, 'a label makes no attacker: name it with --malicious', quote(head.text));
    if (!word || !ATTACK.test(word.text) || /^(?:puts|proc|if|for|foreach|while|set)$/.test(head.text)) return false;
    const node = this.ownerOf(head) ?? this.agents.get(this.variables.reference(head) ?? '') ?? this.nodeOf(head);
    if (node === undefined) return false;
    if (/^(?:0|false|off)$/i.test((value && this.variables.value(value)) ?? '')) return true;
    this.nodes.add(node);
    if (time > 1) this.source.warn(line, `the attacker marked at ${time} s attacks from the start`);
    return true;
  }

  /** The node in `[$node_(1) set ragent_]` or `[$node_(1) agent 255]`. */
  private ownerOf({ text }: Word): string | undefined {
    const node = /^\\?\[\s*(\S{1,200})\s+(?:set\s+ragent_|agent\s+255)\s*\\?\]$/i.exec(text)?.[1];
    return node && this.nodeOf({ text: node, braced: false });
  }
}
