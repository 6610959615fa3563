// A random site: a tree of CPUs with a few more cables, and remote devices up to three hops away. Its chances and
// ranges were chosen by judgement, and are fixed, since a seed must give the same site in every release.
import type { Random } from '../random.js';
import { ARRAY_WORDS } from './payloads.js';

/** Where a file name leads. With no device, it is that CPU's core. */
export interface Target {
  cpu: number;
  device?: string;
  hops: number;
  /** It is one of a ring of routes, which can deadlock. */
  ring?: boolean;
}

export interface Computer {
  name: string;
  max: boolean;
  servesLinks: boolean;
  devices: string[];
  tasks: string[];
  files: Record<string, Target>;
  /** By port: the CPU at the far end. */
  neighbours: number[];
  cards: string[];
}

export interface Layout {
  computers: Computer[];
  links: string[];
  deck: string[];
}

const KINDS = { LP: 'PRINTER', MT: 'TAPE', DA: 'DISK' };
const CORE_NAMES = ['COR', 'COS', 'COT', 'COU'];
/** One character for each number from 0, since a name has room for only three. */
const DIGITS = '123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';
/** With three, a request can be forwarded by a CPU that itself had it from a forwarder. */
const MOST_HOPS = 3;

export function controllerName(port: number): string {
  return `LK${DIGITS[port]}`;
}

function newComputer(random: Random, index: number): Computer {
  const max = index === 0 || random.percent(70);
  const name = `C${index}`;
  const devices = max ? Object.keys(KINDS).filter(() => random.percent(60)) : [];
  const tasks = max ? ['T1', 'T2'].slice(0, random.between(0, 2)) : [];
  const cards = [
    `CPU ${name},${max ? 'MAX' : 'NOMAX'}`,
    `ARRAY BUF,${ARRAY_WORDS}`,
    ...devices.map((device) => `DEVICE ${device},${KINDS[device as keyof typeof KINDS]}`),
    ...tasks.map((task) => `TASK ${task},${random.between(0, 20)},${random.between(1, 6)}`),
  ];
  const files = Object.fromEntries(devices.map((device) => [device, { cpu: index, device, hops: 0 }]));
  return { name, max, servesLinks: false, devices, tasks, files, neighbours: [], cards };
}

function connect(random: Random, layout: Layout, a: number, b: number): void {
  const master = random.pick([a, b]);
  const ends = [
    [a, b],
    [b, a],
  ].map(([near, far]) => {
    const computer = layout.computers[near];
    const port = computer.neighbours.push(far) - 1;
    const controller = controllerName(port);
    computer.servesLinks = computer.max;
    computer.cards.push(
      `CONTROLLER ${controller},${port},${2 * port},${2 * port + 1},SLOTS=${random.pick([1, 1, 2, 3, 4, 8])}${near === master ? ',MASTER' : ''}`,
    );
    if (port < CORE_NAMES.length) {
      computer.cards.push(`DEVICE ${CORE_NAMES[port]},${controller},#0001`);
      computer.files[CORE_NAMES[port]] = { cpu: far, hops: 1 };
    }
    return `${computer.name}.${controller}`;
  });
  layout.links.push(`C${a}-C${b}`);
  layout.deck.push(`CABLE ${ends.join(',')}`);
}

/** Adds a remote device. Its route never turns back along the tree, since a circle of routes can rightly deadlock. */
function addRoute(
  random: Random,
  { computers }: Layout,
  parents: number[],
  from: number,
  name: string,
): void {
  const path = [from];
  for (let hops = random.between(1, MOST_HOPS); hops > 0; hops--) {
    const here = path[path.length - 1];
    const onTree = (far: number): boolean => parents[far] === here || parents[here] === far;
    const onward = computers[here].neighbours.filter(
      (far) => computers[far].max && !path.includes(far) && (onTree(far) || (here === from && hops === 1)),
    );
    if (onward.length > 0) path.push(random.pick(onward));
  }
  routeAlong(random, computers, path, name);
}

function routeAlong(random: Random, computers: Computer[], path: number[], name: string, ring = false): void {
  const [from, last] = [path[0], path[path.length - 1]];
  if (path.length < 2 || computers[last].devices.length === 0) return;
  const device = random.pick(computers[last].devices);
  // R.. becomes S.. at the next CPU and T.. at the one after, with no assignment until the last.
  const nameAt = (hop: number): string => String.fromCharCode('R'.charCodeAt(0) + hop) + name;
  path
    .slice(0, -1)
    .forEach((cpu, hop) =>
      computers[cpu].cards.push(
        `DEVICE ${nameAt(hop)},${controllerName(computers[cpu].neighbours.indexOf(path[hop + 1]))},#0001`,
      ),
    );
  computers[last].cards.push(`ASSIGN LKT,${nameAt(path.length - 1)},${device}`);
  computers[from].files[nameAt(0)] = { cpu: last, device, hops: path.length - 1, ring };
}

/** Joins three CPUs, and gives each a route through the next to the one after. */
function addRing(random: Random, layout: Layout): void {
  const { computers } = layout;
  const ring = [...computers.keys()].filter((index) => computers[index].devices.length > 0).slice(0, 3);
  if (ring.length < 3) return;
  const from = (at: number): number[] => [0, 1, 2].map((hop) => ring[(at + hop) % 3]);
  for (const [a, b] of [0, 1, 2].map(from))
    if (!computers[a].neighbours.includes(b)) connect(random, layout, a, b);
  for (const at of [0, 1, 2]) routeAlong(random, computers, from(at), `Z${at}`, true);
}

/** A site `forPrograms` has the array that they use, and may have a ring. */
export function randomLayout(random: Random, forPrograms = false): Layout {
  // Most sites are small, to be quick. A few are of the least or the greatest size, or between.
  const count = random.percent(3) ? random.pick([1, 8, 12, 16]) : random.between(2, 5);
  const computers = Array.from({ length: count }, (_, index) => newComputer(random, index));
  const layout: Layout = { computers, links: [], deck: [] };
  const maxBefore = (index: number): number[] =>
    [...computers.keys()].filter((other) => other < index && computers[other].max);
  const parents = computers.map((_, index) => (index === 0 ? -1 : random.pick(maxBefore(index))));
  computers.forEach((computer, index) => {
    if (index > 0) connect(random, layout, parents[index], index);
    const others = maxBefore(index).filter((other) => other !== parents[index]);
    if (computer.max && others.length > 0 && random.percent(25))
      connect(random, layout, random.pick(others), index);
  });
  computers.forEach((_, index) =>
    [0, 1, 2].forEach((route) => addRoute(random, layout, parents, index, DIGITS[index] + DIGITS[route])),
  );
  if (forPrograms) {
    if (random.percent(50)) addRing(random, layout);
    for (const { cards, max } of computers) cards.push(max ? 'ADREX #44,CCT' : 'ARRAY IN,1');
  }
  layout.deck.unshift(...computers.flatMap(({ cards }) => cards));
  return layout;
}
