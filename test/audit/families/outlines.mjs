// The loops that several families share.

/** Vertices from rows of x, y and perhaps a bulge. */
export const loop = (...rows) => rows.map(([x, y, bulge = 0]) => ({ x, y, bulge }));

/** Two half circles, from the point on the right: anticlockwise, or clockwise if `turn` is −1. */
export const circle = (x, y, radius, turn = 1) =>
  loop([x + radius, y, turn], [x - radius, y, turn]);

export const hole = (x, y, radius) => circle(x, y, radius, -1);

export const box = (width, height) => loop([0, 0], [width, 0], [width, height], [0, height]);
