import chardet from 'chardet';
import iconv from 'iconv-lite';

const WESTERN = 'windows-1252';
const LATIN = /^(windows-125[0247]|ISO-8859-[129])$/;
/** A list of names is poor evidence, so another code page must beat the local one by this much of chardet's 100. */
const LOCAL_HEAD_START = 30;

/** The code page that Windows uses around the cities that name time zones. */
const LOCAL_CODE_PAGES = {
  'windows-1250': /\/(Warsaw|Prague|Bratislava|Budapest|Ljubljana|Zagreb|Sarajevo|Belgrade|Bucharest|Tirane)/i,
  'windows-1251': /\/(Moscow|Samara|Yekaterinburg|Novosibirsk|Kiev|Kyiv|Minsk|Sofia|Skopje|Belgrade|Almaty)/i,
  'windows-1253': /\/(Athens|Nicosia)/i,
  'windows-1254': /\/Istanbul/i,
  'windows-1255': /\/(Jerusalem|Tel_Aviv)/i,
  'windows-1256': /\/(Cairo|Riyadh|Dubai|Amman|Beirut|Baghdad|Tehran|Tunis|Algiers|Casablanca)/i,
  'windows-1257': /\/(Tallinn|Riga|Vilnius)/i,
  'windows-874': /\/Bangkok/i,
  Shift_JIS: /\/Tokyo/i,
  'EUC-KR': /\/Seoul/i,
  GB18030: /\/Shanghai/i,
  Big5: /\/(Taipei|Hong_Kong|Macau)/i,
};

/** The likeliest legacy encoding of some rows. `agency` is the text of agency.txt, whose time zone is a hint. */
export function likeliestCodePage(rows: Buffer, agency: string): string {
  // Ids and numbers would drown the letter statistics.
  const cells = rows.toString('latin1').split(/[,;\t\r\n"]+/);
  const prose = [...new Set(cells.filter((cell) => /[\x80-\xff]/.test(cell)))].join(' ');
  // Latin names have a few accents among plain letters. Other scripts have runs of high bytes.
  const inRuns = prose.match(/[\x80-\xff]{3,}/g)?.join('').length ?? 0;
  const latin = inRuns * 3 < prose.replace(/[^\x80-\xff]/g, '').length;
  // In these two, the second byte of a character often looks like a plain letter.
  const fits = (name: string): boolean => LATIN.test(name) === latin || /^(Shift_JIS|Big5)$/.test(name);

  const scores = new Map<string, number>();
  for (const { name, confidence } of chardet.analyse(Buffer.from(prose, 'latin1'))) {
    const usable = LATIN.test(name) === latin && !name.startsWith('UTF') && iconv.encodingExists(name);
    if (usable) scores.set(name === 'ISO-8859-1' ? WESTERN : name, confidence);
  }
  const regional = Object.entries(LOCAL_CODE_PAGES).find(([name, cities]) => fits(name) && cities.test(agency));
  const local = regional?.[0] ?? (latin ? WESTERN : undefined);
  if (local) scores.set(local, (scores.get(local) ?? 0) + LOCAL_HEAD_START);
  return [...scores].sort((a, b) => b[1] - a[1])[0]?.[0] ?? WESTERN;
}
