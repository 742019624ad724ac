import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openPlanner } from '../../src/index.js';
import { createApp } from '../../src/server/app.js';
import { startServer } from '../../src/server/serve.js';
import { encode, STOP } from '../planner/realtime/support.js';
import { publish } from '../support/data.js';
import { markup, writeBorderTown } from './web/border-town.js';
import { eventually, inkIn, linkOf, listen, open, PHONE, press, servePage, texts } from './web/browser.js';

const MORNING = 'when=depart&date=2025-06-11&time=08:00';
const TRIP = `from=Ropewalk&to=Kestrel Court&${MORNING}`;
const time = Date.parse('2025-06-11T08:00+02:00');
const clock = (instant) => new Date(instant + 7_200_000).toISOString().slice(11, 16);
const spans = ({ itineraries }) =>
  itineraries.map(({ startTime, endTime }) => `${clock(startTime)} – ${clock(endTime)}`);

describe('on the demo city', () => {
  let [planner, server, site] = [];
  const choices = (query) => planner.choices({ from: 'Ropewalk', to: 'Kestrel Court', time, details: true, ...query });
  beforeAll(async () => {
    const dataDir = await publish(['feeds/demo'], { map: 'feeds/demo.osm' });
    planner = await openPlanner(dataDir);
    server = await startServer(dataDir, { port: 0, threads: 1 });
    site = server.url;
  });
  afterAll(() => server?.close());

  test('it starts with the streets and lines, the time of the city, and an example', async () => {
    const page = await open(site);
    await eventually(() => inkIn(page, 'streets')).toBeGreaterThan(20_000);
    await eventually(() => inkIn(page, 'transit')).toBeGreaterThan(5000);
    expect(await page.inputValue('[name=when]')).toBe('now');
    const shown = Date.parse(`${await page.inputValue('[name=date]')}T${await page.inputValue('[name=time]')}Z`);
    expect([1, 2]).toContain(Math.round((shown - Date.now()) / 3_600_000));
    await press(page, /^Try Central Station/);
    await eventually(() => page.locator('.summary').count()).toBeGreaterThan(1);
  });

  test('a journey is planned and read by keyboard alone', async () => {
    const page = await open(`${site}/?${MORNING}`);
    const { keyboard } = page;
    const tabTo = async (selector) => {
      for (let presses = 0; (await page.locator(`${selector}:focus`).count()) === 0; presses++) {
        expect(presses).toBeLessThan(30);
        await keyboard.press('Tab');
      }
    };
    await tabTo('#from');
    // Leaving the box takes the best match, even before the suggestions have come.
    await keyboard.type('ropew');
    await tabTo('#to');
    // At once, because the suggestions for a part of the word might be taken for the final ones.
    await keyboard.insertText('court');
    const names = planner.stops('court', { count: 7 }).map(({ name }) => name);
    await texts(page, '#to-options b').toEqual(names);
    await keyboard.press('ArrowDown');
    await texts(page, '[aria-selected=true]:visible b').toEqual([names[1]]);
    await keyboard.press('Enter');
    const expected = choices({ to: names[1] });
    await texts(page, '.span').toEqual(spans(expected));
    expect(await page.inputValue('#from')).toBe('Ropewalk');

    await tabTo('.summary');
    await keyboard.press('ArrowDown');
    const { legs, fare } = expected.itineraries[1];
    const rides = legs.filter((leg) => leg.trip);
    await texts(page, '.ride .stop b').toEqual(rides.flatMap(({ from, to }) => [from.name, to.name]));
    await texts(page, '.ride .at time').toEqual(rides.flatMap((leg) => [clock(leg.startTime), clock(leg.endTime)]));
    await texts(page, '.summary:focus .fare').toEqual([`€${fare.amount.toFixed(2)}`]);
    expect(await page.locator('.tickets li').count()).toBe(fare.tickets.length);
    expect(await page.locator('path.course').count()).toBe(rides.length);

    await tabTo('#map');
    await keyboard.press('Enter');
    await keyboard.press('Tab');
    await keyboard.press('Enter');
    await eventually(() => page.inputValue('#to')).not.toBe(names[1]);
  });

  test('clicks on the map set the places, and a pin can be dragged', async () => {
    const page = await open(`${site}/?${MORNING}`);
    await page.click('#map', { position: { x: 150, y: 560 } });
    await page.waitForSelector('#map .pin.from');
    await page.click('#map', { position: { x: 650, y: 230 } });
    await page.waitForSelector('.summary');
    const { from, to } = linkOf(page);
    await texts(page, '.span').toEqual(spans(choices({ from, to })));
    await page.hover('#map .pin.to');
    await page.mouse.down();
    await page.mouse.move(900, 420, { steps: 4 });
    await page.mouse.up();
    await eventually(() => linkOf(page).to).not.toBe(to);
    expect(linkOf(page).from).toBe(from);
  });

  test('each option reaches the planner, and the history leads back through them', async () => {
    const page = await open(`${site}/?${TRIP}`);
    const steps = [
      [() => press(page, 'Options'), {}],
      [() => page.getByLabel('Metro').uncheck(), { modes: ['TRAM', 'BUS', 'FERRY'] }],
      [() => page.selectOption('[name=additionalTransferTime]', '10'), { extraChangeTime: 600 }],
      [() => page.selectOption('[name=when]', 'arrive'), { arriveBy: true }],
      [() => page.fill('[name=time]', '17:30'), { time: time + 9.5 * 3_600_000 }],
      [() => page.selectOption('[name=preference]', 'fewest-changes'), { preference: 'fewest-changes' }],
      [() => press(page, 'Swap'), { from: 'Kestrel Court', to: 'Ropewalk' }],
    ];
    const query = {};
    const seen = [];
    for (const [act, change] of steps) {
      await act();
      const expected = spans(choices(Object.assign(query, change)));
      expect(seen).not.toContainEqual(expected);
      seen.push(expected);
      await texts(page, '.span').toEqual(expected);
    }
    for (const expected of seen.toReversed().slice(1)) {
      await page.goBack();
      await texts(page, '.span').toEqual(expected);
    }
    expect(await page.getByLabel('Metro').isChecked()).toBe(true);
    expect(await page.inputValue('#from')).toBe('Ropewalk');
  });

  test('earlier and later journeys are added, and a link to one of them opens it', async () => {
    const page = await open(`${site}/?${TRIP}`);
    const first = choices();
    const [earlier, later] = [first.earlier, first.later].map((cursor) => spans(choices({ cursor })));
    await press(page, 'Earlier');
    await texts(page, '.span').toEqual([...earlier, ...spans(first)]);
    await press(page, 'Later');
    await texts(page, '.span').toEqual([...earlier, ...spans(first), ...later]);
    await page.locator('.summary').last().click();
    await press(page, 'Copy link');
    await eventually(() => page.textContent('#status')).toBe('The link is copied.');
    const other = await open(await page.evaluate(() => navigator.clipboard.readText()));
    await texts(other, '[aria-expanded=true] .span').toEqual([later.at(-1)]);
  });

  test('a road route has its steps, for each vehicle', async () => {
    const page = await open(`${site}/?${TRIP}`);
    await page.getByRole('link', { name: 'Roads' }).click();
    const { from, to } = choices();
    for (const profile of ['car', 'foot']) {
      await page.selectOption('[name=profile]', profile);
      const url = `${site}/route/v1/${profile}/${from.lon},${from.lat};${to.lon},${to.lat}?steps=true`;
      const { steps } = (await (await fetch(url)).json()).routes[0].legs[0];
      await texts(page, '.step span').toEqual(steps.map(({ maneuver }) => maneuver.instruction));
    }
    expect(await page.locator('path.course').count()).toBe(1);
  });

  test('isochrones are drawn, with areas that grow', async () => {
    const page = await open(`${site}/?view=reach&from=Opera&cutoffs=10,20,30&${MORNING}`);
    await texts(page, '.bands b').toEqual(['Within 10 min', 'Within 20 min', 'Within 30 min']);
    expect(await page.locator('path.band').count()).toBe(3);
    const areas = [...(await page.innerText('.bands')).matchAll(/([\d.]+) km²/g)].map(([, area]) => Number(area));
    // The city is about 13 km by 10.
    expect([0.3, ...areas, 150]).toEqual([0.3, ...new Set(areas), 150].sort((a, b) => a - b));
  });

  test('the grid layer is switched on and off, and is part of the link', async () => {
    const page = await open(`${site}/?${MORNING}`);
    await press(page, 'Grid and hubs');
    await page.reload();
    await texts(page, '.entry b').toEqual([
      '4 × 4 cells',
      expect.stringMatching(/^\d+ hubs$/),
      expect.stringMatching(/^\d+ transit nodes$/),
    ]);
    await eventually(() => inkIn(page, 'grid')).toBeGreaterThan(100_000);
    await press(page, 'Grid and hubs');
    await eventually(() => inkIn(page, 'grid')).toBe(0);
  });

  test('the reference lists every route, and sends requests', async () => {
    const page = await open(`${site}/?view=api`);
    const { paths } = await (await fetch(`${site}/openapi.json`)).json();
    const listed = await page.locator('.operation > summary code').allInnerTexts();
    expect(new Set(listed)).toEqual(new Set(Object.keys(paths)));
    for (const [path, answer] of [
      ['/api/v6/plan', '"requestParameters"'],
      ['/route/v1/{profile}/{coordinates}', '"code": "Ok"'],
    ]) {
      const operation = page.locator('.operation', { has: page.getByText(path, { exact: true }) });
      await operation.locator('> summary').click();
      await operation.getByRole('button', { name: 'Send' }).click();
      expect(await operation.locator('pre').innerText()).toContain(answer);
    }
    await page.locator('.fields summary', { hasText: /^itineraries/ }).click();
    await page.locator('.fields details[open] summary', { hasText: /^legs/ }).waitFor();
  });

  test('every view fits a phone', async () => {
    for (const view of ['transit', 'road', 'reach', 'api']) {
      const page = await open(`${site}/?view=${view}&${TRIP}`, PHONE);
      await page
        .locator({ transit: '.summary', road: '.step', reach: '#toggle-options', api: '.operation' }[view])
        .first()
        .tap();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
      if (view !== 'transit') continue;
      await page.locator('.tickets').scrollIntoViewIfNeeded();
      expect(await page.locator('#map').boundingBox()).toMatchObject({ y: 0, width: PHONE.viewport.width });
    }
  });

  test('what goes wrong is explained, with a way on', async () => {
    const page = await open(`${site}/?from=Ropewolk&to=Opera&date=nonsense&time=25:00&view=none&maxTransfers=x`);
    expect(await page.innerText('[role=alert]')).toMatch(/No stop has the name or id "Ropewolk".*Ropewalk/s);
    expect(await page.getAttribute('#from', 'aria-invalid')).toBe('true');
    await page.fill('#from', 'zzzzzz');
    await texts(page, '#from-options li').toEqual(['No stop has such a name.']);
    await page.fill('#from', '54,4');
    await page.keyboard.press('Enter');
    await texts(page, '.notice p').toEqual([expect.stringContaining('No stop is within walking range of the origin')]);

    await page.goto(`${site}/?${TRIP}&maxTransfers=0`);
    await page.waitForSelector('.notice');
    await page.context().setOffline(true);
    await press(page, 'Reset the options');
    await texts(page, '[role=alert] p').toEqual(['The server cannot be reached.']);
    await page.context().setOffline(false);
    await press(page, 'Try again');
    await texts(page, '.span').toEqual(spans(choices()));
  });

  test('it works under the path prefix of a proxy', async () => {
    const app = createApp(planner);
    const proxy = await listen(({ url }) =>
      url.includes('/city/') ? app.request(url.replace('/city/', '/')) : new Response('', { status: 404 }),
    );
    await texts(await open(`${proxy}/city/?${TRIP}`), '.span').toEqual(spans(choices()));
  });

  test('with a tile URL, tiles take the place of the streets, and their host learns nothing of the journey', async () => {
    const referrers = new Set();
    const tiles = await listen((request) => {
      referrers.add(request.headers.get('Referer'));
      return new Response(readFileSync('web/favicon.svg'), { headers: { 'Content-Type': 'image/svg+xml' } });
    });
    const tiled = await servePage(planner, { tileUrl: `${tiles}/{z}/{x}/{y}.svg` });
    const page = await open(`${tiled}/?${TRIP}`, { alsoAllowed: tiles });
    await page.locator('.leaflet-tile-loaded').first().waitFor();
    await eventually(() => inkIn(page, 'transit')).toBeGreaterThan(0);
    expect(await inkIn(page, 'streets')).toBe(0);
    expect([...referrers]).toEqual([`${tiled}/`]);
  });
});

describe('on an expired feed with HTML in its texts, two zones and no map', () => {
  const JOURNEY = 'from=border:mill&to=border:fort';
  let [planner, site] = [];
  beforeAll(async () => {
    planner = await openPlanner(await publish([writeBorderTown()]));
    site = await servePage(planner);
  });

  test('the date starts on a day of service, and another offers the way back to it', async () => {
    const page = await open(`${site}/?${JOURNEY}`);
    expect(await page.inputValue('[name=date]')).toBe('2024-06-28');
    expect(await page.innerText('#results')).toContain('The timetable has ended');
    await page.selectOption('[name=when]', 'now');
    await texts(page, '.notice p').toEqual([expect.stringContaining('is outside the service period')]);
    await press(page, /^Try Fri/);
    await page.waitForSelector('.summary');
  });

  test("times are shown, and read, in each place's own zone", async () => {
    const page = await open(`${site}/?${JOURNEY}`);
    await texts(page, '.span').toContain('08:00 CEST – 08:40 WEST');
    await page.goto(`${site}/?from=Gate&to=Fort&when=arrive&date=2024-06-27&time=08:40`);
    await texts(page, '[aria-current=true] .span').toEqual(['08:22 CEST – 08:40 WEST']);
    await page.goto(`${site}/?from=Gate&to=Fort&when=depart&date=2024-06-27&time=23:00`);
    await texts(page, '[aria-current=true] .span').toEqual(['23:50 CEST – 00:10+1 WEST']);
  });

  test('live times and warnings are shown, and no text becomes markup', async () => {
    const words = (text) => ({ translation: [{ text }] });
    const news = [
      {
        trip: { tripId: 'red', startDate: '20240627' },
        stopTimeUpdate: [
          { stopSequence: 0, departure: { delay: 60 } },
          { stopSequence: 1, scheduleRelationship: STOP.skipped },
        ],
      },
      {
        informedEntity: [{ routeId: 'B' }],
        headerText: words(markup('Works')),
        descriptionText: words(markup('Slow')),
      },
    ];
    await planner.setRealtime([{ source: encode(news) }]);
    const page = await open(`${site}/?to=Fort&when=depart&date=2024-06-27&time=07:50`);
    const expectAsText = async (selector, word) => {
      await eventually(() => page.locator(selector).allTextContents()).toContainEqual(
        expect.stringContaining(markup(word)),
      );
      expect(await page.locator('.injected').count()).toBe(0);
    };
    await page.fill('#from', 'mill');
    await expectAsText('[role=option]', 'Mill');
    await page.click('[role=option]');
    await texts(page, '[aria-current=true] .tag').toEqual([
      '1 min late',
      'Tight change',
      'On request',
      'Service alert',
    ]);
    await texts(page, '.ride .at:has(s)').toEqual(['08:01 CEST scheduled 08:00', '08:21 CEST scheduled 08:20']);
    for (const word of ['Mill', '1', 'R', 'Sign', 'Agency', 'Weir', 'Works', 'Slow'])
      await expectAsText('.timeline', word);
    expect(await page.textContent('.timeline')).toMatch(
      /Skipped.*If you miss it, you arrive 15 h 30 min later.*Ask the driver/,
    );
    expect(await page.inputValue('#from')).toBe(markup('Mill'));
    await expectAsText('title', 'Mill');
    await expectAsText('.map-label', 'Mill');

    const { x, y, width, height } = await page.locator('#map .pin.from').boundingBox();
    await page.locator('#map .pin.from').evaluate((pin) => pin.parentElement.remove());
    // The stops may still be loading.
    await eventually(async () => {
      await page.mouse.move(x + width / 2, y + height / 2);
      return page.locator('.leaflet-tooltip').count();
    }).toBe(1);
    await expectAsText('.leaflet-tooltip', 'Mill');
    await page.mouse.click(x + width / 2, y + height / 2);
    await expectAsText('.leaflet-popup', 'Mill');

    await page.goto(`${site}/?to=Fort&from=${encodeURIComponent(markup('Nowhere in particular'))}`);
    await expectAsText('[role=alert]', 'Nowhere in particular');
    await page.goto(`${site}/?view=reach&from=border:mill`);
    await expectAsText('.footnote', 'Mill');
  });

  test('the road view says that it needs a map', async () => {
    await texts(await open(`${site}/?view=road`), '.notice h2').toEqual(['No street map is loaded']);
  });
});

test('with a map and no feed, it starts on roads', async () => {
  const page = await open(await servePage(await openPlanner(await publish([], { map: 'feeds/demo.osm' }))));
  await eventually(() => inkIn(page, 'streets')).toBeGreaterThan(20_000);
  await press(page, 'Try an example');
  await eventually(() => page.locator('.step').count()).toBeGreaterThan(2);
  await page.getByRole('link', { name: 'Transit' }).click();
  await texts(page, '.notice h2').toEqual(['No timetable is loaded']);
});
