// An assembled program that has not yet been given a place in core.

/** A value that depends on where things are loaded: offset + origin × (the program's address) + link × LINK. */
export interface Relocatable {
  offset: number;
  origin: number;
  link: number;
}

export interface Program {
  file: string;
  /** As assembled at address 0. */
  words: readonly number[];
  /** The words that loading must adjust, by index. */
  relocations: readonly (Relocatable & { at: number })[];
  start: Relocatable;
  symbols: Readonly<Record<string, Relocatable>>;
}
