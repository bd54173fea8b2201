import type { Boundary } from "../../geometry/regions/boundary";
import type { Complex } from "../../numerics/complex";
import { type Control, checkpoint, stage } from "../../numerics/control";
import { Correspondence, TURN } from "./correspondence";
import { ForwardMap } from "./forward-map";
import { InverseMap } from "./inverse-map";
import { type Szego, SzegoSolver } from "./szego";

/** An L² error e in ψ moves a measure by at most e, a difference of θ by 2πe, and θ by this. */
const ANGLE_GAIN = 10;
/** Fitting the map's boundary values by series can add as much again to the error of θ. */
const HEADROOM = 2.2;

/** A solver whose maps will be within this tolerance, if rounding allows. */
export const solverFor = (shape: Boundary, tolerance: number, control: Control): SzegoSolver =>
  new SzegoSolver(shape, tolerance / (HEADROOM * ANGLE_GAIN), control);

/** The region as seen from one point: its Riemann map, and the harmonic measure from there. */
export class RiemannMap {
  readonly shape: Boundary;
  readonly pieces: number[];
  readonly conformalRadius: number;
  /** The L² error of ψ. */
  readonly szegoError: number;
  /** The error of the measure of any set of pieces. */
  readonly error: number;
  /** The error of the map, on the boundary and therefore inside. */
  readonly angleError: number;
  /** The radius of a disk that holds the region. */
  readonly size: number;
  /** Roughly, the multiplications that its solver has made. */
  readonly work: number;
  readonly inverse: InverseMap;
  private readonly szego: Szego;
  readonly circle: Correspondence;
  private map?: ForwardMap;

  constructor(
    solver: SzegoSolver,
    readonly at: Complex,
    control: Control,
  ) {
    const shape = (this.shape = solver.shape);
    const szego = (this.szego = solver.solve(at, stage(control, 0, 0.99)));
    const circle = (this.circle = new Correspondence(szego, () => checkpoint(control, 0.99)));
    this.pieces = shape.pieces.map(() => 0);
    // By Hadamard's formula, moving the boundary by δ changes the map by about ∫ δ |f′|² ds / 2π.
    let geometryError = 0;
    circle.panels.forEach((panel, i) => {
      this.pieces[panel.subcurve.piece] += circle.masses[i];
      geometryError += (TURN * panel.positionError * circle.masses[i] ** 2) / panel.length;
    });
    const whole = this.pieces.reduce((sum, measure) => sum + measure);
    this.pieces = this.pieces.map((measure) => measure / whole);
    // If one piece has nearly all the measure, moving the boundary can shift only the little that
    // is left.
    const elsewhere = 1 - Math.max(...this.pieces);
    this.error = Math.min(1, szego.error + geometryError * Math.min(1, 4 * elsewhere));
    this.angleError = Math.min(Math.PI, ANGLE_GAIN * szego.error + 2 * geometryError);
    this.szegoError = szego.error;
    this.conformalRadius = 1 / (TURN * szego.diagonal);
    this.work = solver.multiplications;
    this.size = szego.tree.root.radius;
    this.inverse = new InverseMap(circle, szego.error, this.angleError);
  }

  get forward(): ForwardMap {
    return (this.map ??= new ForwardMap(this.shape, this.szego, this.circle, this.angleError));
  }
}
