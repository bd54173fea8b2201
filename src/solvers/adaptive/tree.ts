import { abs, complex } from "../../numerics/complex";
import { type FinePoint, difference, shifted } from "../../numerics/fine-point";
import type { Panel } from "./panel";

const PANELS_PER_LEAF = 2;
/** Two disks are far apart when their radii add up to less than this part of their distance. */
export const SEPARATION = 0.5;

/** Some panels, by their places in the mesh, and a disk that holds them. */
export interface Cluster {
  readonly index: number;
  readonly members: readonly number[];
  readonly centre: FinePoint;
  readonly radius: number;
  readonly children: readonly Cluster[];
}

/** Every ordered pair of panels, once: either in a far pair of clusters, or as neighbours. */
export interface Interactions {
  readonly far: [target: Cluster, source: Cluster][];
  readonly neighbours: number[][];
  /** The number of pairs of neighbours. */
  readonly pairs: number;
}

/** The panels of a mesh, grouped by position, so that a search need not look at all of them. */
export class Tree {
  /** Children come before their parents, and the root last. */
  readonly clusters: Cluster[] = [];
  readonly root: Cluster;

  constructor(readonly panels: readonly Panel[]) {
    this.root = this.group([...panels.keys()]);
  }

  /** Calls `visit` for every panel in a leaf within `reach(cluster)` of z; `skip` for the rest. */
  search(
    z: FinePoint,
    reach: (cluster: Cluster) => number,
    visit: (panel: number) => void,
    skip?: (cluster: Cluster) => void,
  ): void {
    const descend = (cluster: Cluster): void => {
      if (abs(difference(z, cluster.centre)) > reach(cluster)) skip?.(cluster);
      else if (cluster.children.length === 0) cluster.members.forEach(visit);
      else cluster.children.forEach(descend);
    };
    descend(this.root);
  }

  /** The search gives up once it has more than `most` pairs of neighbours. */
  interactions(most: number): Interactions | undefined {
    let pairs = 0;
    const far: [Cluster, Cluster][] = [];
    const neighbours = this.panels.map((): number[] => []);
    const pair = (target: Cluster, source: Cluster): void => {
      if (pairs > most) return;
      const distance = abs(difference(target.centre, source.centre));
      const canOpen = target.children.length > 0;
      if (target.radius + source.radius <= SEPARATION * distance) {
        far.push([target, source]);
      } else if (source.children.length > 0 && (!canOpen || source.radius > target.radius)) {
        source.children.forEach((child) => pair(target, child));
      } else if (canOpen) {
        target.children.forEach((child) => pair(child, source));
      } else {
        pairs += target.members.length * source.members.length;
        target.members.forEach((member) => neighbours[member].push(...source.members));
      }
    };
    pair(this.root, this.root);
    return pairs > most ? undefined : { far, neighbours, pairs };
  }

  private group(members: number[]): Cluster {
    const panels = members.map((member) => this.panels[member]);
    const origin = panels[0].centre;
    const places = panels.map((panel) => difference(panel.centre, origin));
    const span = (axis: "x" | "y", margin: number): { middle: number; width: number } => {
      let [low, high] = [Infinity, -Infinity];
      places.forEach((place, i) => {
        const extent = margin * Math.abs(panels[i].chord[axis]);
        low = Math.min(low, place[axis] - extent);
        high = Math.max(high, place[axis] + extent);
      });
      return { middle: (low + high) / 2, width: high - low };
    };
    const centre = shifted(origin, complex(span("x", 0.5).middle, span("y", 0.5).middle));
    const radius = panels.reduce(
      (most, panel) => Math.max(most, abs(difference(panel.centre, centre)) + panel.radius),
      0,
    );
    let children: Cluster[] = [];
    if (members.length > PANELS_PER_LEAF) {
      const axis = span("x", 0).width > span("y", 0).width ? "x" : "y";
      const { middle, width } = span(axis, 0);
      const isLow = (i: number): boolean => (width > 0 ? places[i][axis] < middle : i % 2 === 0);
      children = [true, false].map((low) => this.group(members.filter((_, i) => isLow(i) === low)));
    }
    const cluster = { index: this.clusters.length, members, centre, radius, children };
    this.clusters.push(cluster);
    return cluster;
  }
}
