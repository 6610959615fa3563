/** Something that any number of listeners may be told of, in the order they were added. */
export class Hook<Value = void> {
  private listeners: readonly ((value: Value) => void)[] = [];

  get hasListeners(): boolean {
    return this.listeners.length > 0;
  }

  /** Returns the function that takes the listener away again. */
  add(listener: (value: Value) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => (this.listeners = this.listeners.filter((other) => other !== listener));
  }

  call(value: Value): void {
    const { listeners } = this;
    for (let at = 0; at < listeners.length; at++) listeners[at](value);
  }
}
