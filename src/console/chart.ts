// What a page may ask blessed-contrib to draw. Each comes back as lines of text.

export interface LineChart {
  is: 'line';
  width: number;
  height: number;
  values: number[];
  /** One for each value. */
  labels: string[];
  /** Signs on the axis, each under the value that it has the index of. */
  marks: { at: number; sign: string }[];
}

export interface GaugeChart {
  is: 'gauge';
  width: number;
  used: number;
  total: number;
}

export interface BarChart {
  is: 'bars';
  height: number;
  values: number[];
  labels: string[];
  /** The value of a full bar. */
  ceiling: number;
}

export type Chart = LineChart | GaugeChart | BarChart;

/** The columns from one bar to the next. */
export const BAR_PITCH = 7;
