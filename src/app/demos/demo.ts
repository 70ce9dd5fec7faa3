/** A recording that the editor synthesises, so that there is something to try without a file. */
export interface Demo {
  readonly title: string;
  /** One line on what to try. */
  readonly hint: string;
  synthesise(): DemoSound | Promise<DemoSound>;
}

export interface DemoSound {
  readonly sampleRate: number;
  readonly channels: readonly Float32Array[];
}
