// The parts of blessed and blessed-contrib that their published types leave out.
declare module 'blessed-contrib/lib/widget/sparkline.js' {
  import type { Widgets } from 'blessed';

  export default function Sparkline(
    options: Widgets.BoxOptions,
  ): Widgets.BoxElement & { setData(titles: string[], datasets: number[][]): void };
}
