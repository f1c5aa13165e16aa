/** The path of every field in a type, such as "labels.recordings.name", optional ones too. */
export type Fields<T> = T extends (...args: infer Arguments) => infer Result
  ? `(${Fields<Arguments[number]>})` | Fields<Awaited<Result>>
  : T extends readonly (infer Item)[]
    ? Fields<Item>
    : T extends object
      ? { [Key in keyof T & string]-?: Key | `${Key}.${Fields<T[Key]>}` }[keyof T & string]
      : never;

/** Compiles only if a `Given` serves wherever a `Wanted` is expected. */
export type Serves<Given extends Wanted, Wanted> = [Given, Wanted];
