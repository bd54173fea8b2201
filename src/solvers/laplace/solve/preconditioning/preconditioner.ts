// An approximate inverse of the logarithmic kernel: a sparse inverse Cholesky factor times its
// transpose. The construction is Vecchia's, from spatial statistics.
//
// The unknowns are taken from coarse to fine: averages over ever smaller clusters, down to single
// panels, and then each panel's nodes. Each new one is made orthogonal, in energy, to the nearest of
// those before it. The rest are screened off by these, so the result is good on any shape, and costs O(n).

import { legendreTable } from "../../../../numerics/legendre";
import { largestMagnitude } from "../../../../numerics/vector";
import { type Instance, PortableKernel, Workspace } from "../../../../numerics/workspace";
import type { Equation } from "../../operator/equation";
import { StencilLayout } from "./layout";
import * as stencils from "./stencils";
import { binary } from "./stencils.wasm";

const kernel = new PortableKernel(binary, stencils);

function write(
  layout: StencilLayout,
  orders: readonly number[],
  instance: Instance<typeof stencils>,
): void {
  const charges = instance.floats("charges");
  const lengths = instance.floats("lengths");
  charges.set(layout.charges.table.subarray(0, charges.length));
  lengths.set(layout.lengths.subarray(0, lengths.length));
  instance.integers("halves").set(layout.halves.values);
  instance.integers("layout").set(layout.groups.values);
  instance.integers("orders").set(orders);
  for (const order of new Set(orders))
    instance.floats("legendre").set(legendreTable(order), stencils.tableStart(order));
  instance.functions.findWeights();
}

export class Preconditioner {
  private readonly space: Workspace<typeof stencils>;

  constructor(
    private readonly equation: Equation,
    unit: number,
    tick: () => void,
  ) {
    const { size, layers } = equation;
    const orders = layers.map(({ panel }) => panel.order);
    const tables = stencils.tableStart(largestMagnitude(orders) + 1);
    // The layout is as large as the stencils, and seldom needed twice, so it is not kept.
    let layout: StencilLayout | undefined = new StencilLayout(equation, unit, tick);
    const { weightCount } = layout;
    const layoutLength = layout.groups.length;
    const slots = size + layout.halves.length / 2;
    this.space = new Workspace(
      kernel,
      ({ reserve }) => reserve(size, slots, orders.length, layoutLength, weightCount, tables),
      (instance) => {
        write(layout ?? new StencilLayout(equation, unit, () => {}), orders, instance);
        layout = undefined;
      },
    );
  }

  /** From a residual at the nodes to coefficients, with no totals, that would about cause it. They last until the next call. */
  apply(residual: Float64Array): Float64Array {
    const { size, weights } = this.equation;
    const { instance } = this.space;
    const values = instance.floats("values");
    values.set(residual);
    if (weights) for (let j = 0; j < size; j++) values[j] /= weights[j];
    instance.functions.apply();
    return values.subarray(0, size);
  }
}
