export function counted(count: number, noun: string): string {
  return `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;
}

export function duration(seconds: number): string {
  const minutes = seconds > 0 ? Math.max(1, Math.round(seconds / 60)) : 0;
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 > 0 ? ` ${minutes % 60} min` : ''}`;
}

export function distance(metres: number): string {
  const rounded = metres < 100 ? Math.round(metres) : 10 * Math.round(metres / 10);
  if (rounded < 1000) return `${rounded} m`;
  return `${(metres / 1000).toLocaleString(undefined, { maximumFractionDigits: 1 })} km`;
}

export function money({ amount, currency }: { amount: number; currency: string }): string {
  // Intl throws on a code of any other form, and the code comes from a feed.
  if (!/^[a-z]{3}$/i.test(currency)) return `${amount} ${currency}`;
  return amount.toLocaleString(undefined, { style: 'currency', currency });
}
