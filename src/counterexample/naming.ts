// Puts the names that people use in place of node ids.

import { renameText, withNames } from '../machine/values.js';
import { isToken, type Token } from '../model/tokens.js';

export class Naming {
  readonly #nameOf = (index: number): string => this.names[index] ?? `node ${index}`;

  constructor(readonly names: readonly string[]) {}

  text(text: string): string {
    return renameText(text, this.#nameOf);
  }

  /** The whole value. */
  exact(value: unknown): unknown {
    return withNames(value, this.#nameOf);
  }

  /** With each token as a short text. */
  brief(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return this.exact(value);
    if (Array.isArray(value)) return value.map((item) => this.brief(item));
    if (isToken(value)) return this.token(value);
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [this.text(key), this.brief(field)]));
  }

  token(token: Token): string {
    switch (token.$) {
      case 'packet':
        return `${token.id}${token.part ? ` part ${token.part[0] + 1}/${token.part[1]}` : ''} of ${this.text(`${token.origin}>${token.dest}`)}`;
      case 'secret':
        return `secret(${[token.owner, ...token.labels].map((label) => this.#word(label)).join(',')})`;
      case 'signature':
        return `signed(${this.text(token.signer)})`;
      case 'mac':
        return `mac(${Object.keys(token.between).map((node) => this.text(node))})`;
      case 'digested':
        return token.values.map((value) => (isToken(value) ? '..' : this.#word(value))).join(',');
      default:
        return `hash${token.times}(${this.token(token.seed)})`;
    }
  }

  #word(value: unknown): string {
    const brief = this.brief(value);
    return typeof brief === 'string' ? brief : JSON.stringify(brief);
  }
}
