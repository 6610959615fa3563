/** For each sign that modlink draws, what stands for it where there is only ASCII. */
export const ASCII: Record<string, string> = Object.fromEntries(
  [
    ...'●*○.◐o■#□-▲^▽v→>←<↑^↓v─-│|┌+┐+└+┘+·-×x…~▸>▾v✓x▁_▂.▃:▄-▅=▆+▇*█#═=├+┤+┬+┴+┼+━=►>◄<╌-┃H╎:'.matchAll(
      /(.)(.)/g,
    ),
  ].map(([, glyph, plain]) => [glyph, plain]),
);
