import { describe, expect, test } from 'vitest';
import { DEGREES_PER_STEP, drive, roadsOf, sketch } from './support/sketch.js';

/** From 1 to 2 the short way is b c, and the long way b e f c. */
const BLOCK = `
a1b c2d

  e f`;
const around = (bc: object, others = {}) => drive(BLOCK, ['ab cd befc', { bc }], others);
const [SHORT, LONG] = ['bc', 'befc'];

test('a leg is measured from and to points along roads, at the pace of each', async () => {
  const leg = await drive(' 1\na   b   c\n      2', ['ab', { bc: { maxspeed: '15 mph' } }]);
  // 300 m at 10 m/s, and 200 m at 0.75 × 6.706 m/s.
  expect(await leg(1, 2)).toMatchObject({ via: 'b', metres: 500, seconds: 70 });
});

test('a quicker road beats a shorter one, and each right angle at a junction takes 4 s', async () => {
  expect(await (await around({ maxspeed: '10' }))(1, 2)).toMatchObject({ via: LONG, metres: 800, seconds: 88 });
});

test('two places on one one-way street are close in one direction only', async () => {
  const leg = await drive('a1 2b\nd   c', ['bcda', { ab: { oneway: 'yes' } }]);
  expect([await leg(1, 2), await leg(2, 1), await leg(1, 1)]).toMatchObject([
    { via: '', metres: 200 },
    { via: 'bcda', metres: 800 },
    { metres: 0, seconds: 0 },
  ]);
});

test.each([
  [{ oneway: 'yes' }, SHORT, 'cfeb'],
  [{ oneway: '-1' }, LONG, 'cb'],
  [{ junction: 'roundabout' }, SHORT, 'cfeb'],
  [{ highway: 'motorway' }, SHORT, 'cfeb'],
  [{ highway: 'motorway', oneway: 'no' }, SHORT, 'cb'],
  [{ oneway: 'reversible' }, LONG, 'cfeb'],
])('%o is driven there by %s and back by %s', async (tags, there, back) => {
  const leg = await around(tags);
  expect([(await leg(1, 2)).via, (await leg(2, 1)).via]).toEqual([there, back]);
});

async function whoPasses(leg: Awaited<ReturnType<typeof drive>>) {
  const names = ['car', 'van', 'lorry', 'bicycle'];
  const legs = await Promise.all(names.map((profile) => leg(1, 2, profile)));
  return names.filter((_, i) => legs[i].metres === 400).join(' ');
}

test.each([
  [{}, 'car van lorry bicycle'],
  [{ access: 'private' }, ''],
  [{ access: 'no', bicycle: 'yes' }, 'bicycle'],
  [{ motor_vehicle: 'no' }, 'bicycle'],
  [{ vehicle: 'no', hgv: 'designated' }, 'lorry'],
  [{ hgv: 'no' }, 'car van bicycle'],
  [{ goods: 'no' }, 'car bicycle'],
  [{ maxheight: '3.5' }, 'car van bicycle'],
  [{ maxheight: `7'6"` }, 'car bicycle'],
  [{ maxweight: '7.5 t' }, 'car van bicycle'],
  [{ maxheight: 'default' }, 'car van lorry bicycle'],
  [{ highway: 'cycleway' }, 'bicycle'],
  [{ highway: 'footway' }, ''],
  [{ highway: 'construction' }, ''],
  [{ highway: 'motorway' }, 'car van lorry'],
  [{ oneway: '-1', 'oneway:bicycle': 'no' }, 'bicycle'],
  [{ access: 'destination' }, ''],
])('a short cut with %o is taken by: %s', async (tags, expected) => {
  expect(await whoPasses(await around(tags))).toBe(expected);
});

test.each([
  [{ barrier: 'bollard' }, 'bicycle'],
  [{ barrier: 'bollard', motor_vehicle: 'yes' }, 'car van lorry bicycle'],
  [{ barrier: 'bollard', access: 'destination' }, 'car van lorry bicycle'],
  [{ barrier: 'gate' }, 'car van lorry bicycle'],
  [{ barrier: 'gate', access: 'private' }, ''],
  [{ barrier: 'gate', locked: 'yes' }, ''],
  [{ barrier: 'stile', access: 'yes' }, ''],
  [{ barrier: 'height_restrictor', maxheight: '2.1' }, 'car bicycle'],
])('a node with %o is passed by: %s', async (x, expected) => {
  expect(await whoPasses(await drive(BLOCK.replace('b c', 'bxc'), ['ab cd befc bxc'], { tags: { x } }))).toBe(expected);
});

test('a street for local traffic is still driven to a stop on it', async () => {
  const leg = await drive('a1b2c', ['ab', { bc: { access: 'destination' } }]);
  expect([await leg(1, 2), await leg(2, 1)]).toMatchObject([
    { metres: 200, seconds: 20 },
    { metres: 200, seconds: 20 },
  ]);
});

test('a bicycle is walked where it must be', async () => {
  const leg = await drive('a1 2b', [{ ab: { highway: 'footway', bicycle: 'dismount' } }]);
  expect(await leg(1, 2, 'bicycle')).toMatchObject({ metres: 200, seconds: 144 });
});

test('a ferry takes its stated time and a wait, and no stop is put on it', async () => {
  const ferry = { highway: undefined, route: 'ferry', duration: '00:20' };
  const leg = await drive('a1b 3     c2d', ['ab cd', { bc: ferry }]);
  expect(await leg(1, 2)).toMatchObject({ via: 'bc', metres: 1000, seconds: 10 + 600 + 1200 + 10 });
  expect(await leg(1, 3)).toMatchObject({ metres: 100 });
});

describe('turn restrictions', () => {
  /** A crossing at x. The way round from n to e is the only other way to e. */
  const crossing = (...bans: unknown[]) => drive('  n  o\n\nw1x2 e\n\n  s', ['wx xe xn xs noe'], { bans });

  test.each([
    ['no_straight_on wx x xe', 'xnoe'],
    ['only_left_turn wx x xn', 'xnoe'],
    ['only_straight_on wx x xe', 'x'],
    ['no_left_turn wx x xn', 'x'],
    ['no_straight_on xe x wx', 'x'],
    ['no_straight_on wx n xe', 'x'],
    ['no_straight_on wx x zz', 'x'],
    ['no_right_turn_on_red wx x xe', 'x'],
  ])('with %s the way is %s', async (ban, via) => {
    expect((await (await crossing(ban))(1, 2)).via).toBe(via);
  });

  test('bind just the vehicles that they name', async () => {
    const ways = async (tags: object) => {
      const leg = await crossing(['no_straight_on wx x xe', tags]);
      return Promise.all(['car', 'lorry', 'bicycle'].map(async (profile) => (await leg(1, 2, profile)).via === 'x'));
    };
    expect(await ways({ except: 'psv;bicycle' })).toEqual([false, false, true]);
    expect(await ways({ restriction: undefined, 'restriction:hgv': 'no_straight_on' })).toEqual([true, false, true]);
  });

  test('by way of other roads bind only those who drive all of them', async () => {
    const picture = 'a1b c d2e\n  3\n  f     g';
    const leg = await drive(picture, ['ab bc cd de bf fge'], { bans: ['no_straight_on ab bc cd de'] });
    expect([await leg(1, 2), await leg(3, 2), await leg(1, 'd')].map(({ via }) => via)).toEqual(['bfge', 'bcd', 'bcd']);
  });

  test('by way of other roads leave a way out for a stop among them', async () => {
    const ways = Object.fromEntries('ab bc cd de df efa'.split(' ').map((way) => [way, { oneway: 'yes' }]));
    const leg = await drive('a b1c d e\n\n      f', [ways], { bans: ['no_right_turn ab bc cd df'] });
    expect([(await leg(1, 'f')).via, (await leg('a', 1)).via]).toEqual(['cdf', 'ab']);
  });

  test('on a way that runs through the junction bind the turn that they name', async () => {
    const leg = await drive('  n\n  3\nw1x2e', ['wxe xn nw'], { bans: ['no_left_turn wxe x xn'] });
    expect([(await leg(1, 3)).via, (await leg(2, 3)).via]).toEqual(['wn', 'x']);
  });
});

describe('snapping', () => {
  test('passes over a road that is cut off, or that cannot be left', async () => {
    const leg = await drive('a1 b  c  d\n\n   e2 f  3\n         g', ['abcd ef', { dg: { oneway: 'yes' } }]);
    expect([(await leg(1, 2)).metres, (await leg(1, 3)).metres]).toEqual([300, 800]);
  });

  test.each([[{ tunnel: 'yes' }], [{ highway: 'motorway', oneway: 'no' }]])(
    'prefers a street to a nearer %o',
    async (tags) => {
      const { at, data } = sketch('a 1 b\nc 2 d', ['ac bd cd', { ab: tags }]);
      const beside = { ...at[1], latitude: at[1].latitude - 0.2 * DEGREES_PER_STEP };
      const sites = { profile: 'car', positions: [at[2], beside, at[1]] };
      const { metres } = (await (await roadsOf(data)).table(sites, [0], [1, 2], () => false))!;
      expect([...metres].map(Math.round)).toEqual([0, 500]);
    },
  );

  test('names a position that is too far from any road', async () => {
    const leg = await drive(`a1b${' '.repeat(3)}2 3`, ['ab']);
    expect(await leg(1, 2)).toMatchObject({ metres: 100, strays: [] });
    expect(await leg(1, 3)).toMatchObject({ metres: NaN, seconds: NaN, strays: [{ site: 1, isSwapped: false }] });
  });
});
