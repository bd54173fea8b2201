// Links that each make one point.

export interface Example {
  readonly address: string;
  readonly title: string;
  readonly point: string;
}

export const EXAMPLES: readonly Example[] = [
  {
    address: "stadium=0.05",
    title: "The sudden drop",
    point: "Sides this short already take 35 particles in 1000 from the ends.",
  },
  {
    address: "rectangle=0.05",
    title: "No drop",
    point: "A rectangle hides sides of the same length at the ends of a narrow channel.",
  },
  {
    address: "stadium=3",
    title: "Crowding",
    point: "The ends are a third of the wall, but about a hundredth of the circle.",
  },
  {
    address: "stadium=1&at=1.7,0",
    title: "Near the wall",
    point: "The hits heap up beside the start, and still fall evenly round the disk.",
  },
  {
    address: "loops=-1,-1;1,-1;1,1;-1,1&name=square&p=2.95:3.05&outside",
    title: "From infinity",
    point: "This corner catches twice its share, as a lightning rod would.",
  },
];
