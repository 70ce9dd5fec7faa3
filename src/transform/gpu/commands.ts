/** A typed array is uploaded with the commands that use it, and must not change until then. */
export type Resource = GPUBuffer | GPUTexture | Uint32Array | Float32Array;

/** Holds many of the largest array that is bound, a window of 16,384 samples. */
const PAGE_BYTES = 2 ** 20;
/** WebGPU's default for the offset of a binding. */
const BINDING_ALIGNMENT = 256;
/** More than any screen uses in a frame. */
const BIND_GROUPS_A_GENERATION = 2048;

/** Arrays on their way to the device, which one write takes there. */
interface Page {
  readonly buffer: GPUBuffer;
  readonly bytes: Uint8Array<ArrayBuffer>;
  used: number;
}

/**
 * Records one command buffer after another. A drag records the same commands in every frame, so
 * their arrays fall in the same places, and their bind groups are made only once.
 */
export class Commands {
  private current?: GPUCommandEncoder;
  private pass?: GPUComputePassEncoder;
  private readonly pages: Page[] = [];
  private readonly placed = new Map<Resource, Required<GPUBufferBinding>>();
  private readonly ids = new WeakMap<object, number>();
  private nextId = 0;
  private bindGroups = new Map<string, GPUBindGroup>();
  private olderBindGroups = new Map<string, GPUBindGroup>();

  constructor(readonly device: GPUDevice) {}

  /** For commands that follow the dispatches so far. */
  encoder(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    return (this.current ??= this.device.createCommandEncoder());
  }

  /** `dispatch` begins a pass by itself, unless one is begun here. */
  beginPass(descriptor?: GPUComputePassDescriptor): GPUComputePassEncoder {
    return (this.pass = this.encoder().beginComputePass(descriptor));
  }

  /** Each group's resources are in the order of their `@binding` numbers. */
  dispatch(pipeline: GPUComputePipeline, groups: Resource[][], x: number, y: number = 1): void {
    const pass = this.pass ?? this.beginPass();
    pass.setPipeline(pipeline);
    groups.forEach((resources, group) => {
      if (resources.length > 0) pass.setBindGroup(group, this.bind(pipeline, resources, group));
    });
    pass.dispatchWorkgroups(x, y);
  }

  bind(pipeline: GPUPipelineBase, resources: Resource[], group: number = 0): GPUBindGroup {
    const bound = resources.map((one) => (ArrayBuffer.isView(one) ? this.place(one) : one));
    let key = `${this.idOf(pipeline)} ${group}`;
    for (const one of bound)
      key += ` ${'buffer' in one ? `${this.idOf(one.buffer)}:${one.offset}:${one.size}` : this.idOf(one)}`;
    const bindGroup =
      this.bindGroups.get(key) ??
      this.olderBindGroups.get(key) ??
      this.device.createBindGroup({
        layout: pipeline.getBindGroupLayout(group),
        entries: bound.map((one, binding) => ({
          binding,
          resource: 'buffer' in one ? one : 'size' in one ? { buffer: one } : one.createView(),
        })),
      });
    if (this.bindGroups.set(key, bindGroup).size > BIND_GROUPS_A_GENERATION)
      [this.olderBindGroups, this.bindGroups] = [this.bindGroups, new Map()];
    return bindGroup;
  }

  submit(): void {
    const { queue } = this.device;
    for (const page of this.pages) {
      if (page.used > 0) queue.writeBuffer(page.buffer, 0, page.bytes, 0, page.used);
      page.used = 0;
    }
    this.placed.clear();
    queue.submit([this.encoder().finish()]);
    this.current = undefined;
  }

  private place(array: Uint32Array | Float32Array): Required<GPUBufferBinding> {
    const known = this.placed.get(array);
    if (known) return known;
    const size = BINDING_ALIGNMENT * Math.ceil(array.byteLength / BINDING_ALIGNMENT);
    const page = this.pages.find(({ used }) => used + size <= PAGE_BYTES) ?? this.addPage();
    const binding = { buffer: page.buffer, offset: page.used, size };
    page.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), page.used);
    page.used += size;
    this.placed.set(array, binding);
    return binding;
  }

  private addPage(): Page {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    const buffer = this.device.createBuffer({ size: PAGE_BYTES, usage });
    const page = { buffer, bytes: new Uint8Array(PAGE_BYTES), used: 0 };
    this.pages.push(page);
    return page;
  }

  private idOf(object: object): number {
    let id = this.ids.get(object);
    if (id === undefined) this.ids.set(object, (id = this.nextId++));
    return id;
  }
}
