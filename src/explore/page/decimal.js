// Exact decimal numbers of any length. A JavaScript number may hold a step across the screen, never a place.

const LARGEST_EXPONENT = 1_100_000;

export class Decimal {
  /**
   * The number `digits` × 10^`exponent`.
   * @param {bigint} digits
   * @param {number} exponent
   */
  constructor(digits, exponent) {
    this.digits = digits;
    this.exponent = digits === 0n ? 0 : exponent;
  }

  /**
   * Takes what people paste, too: spaces, line breaks and a typographic minus sign.
   * @param {string} text
   */
  static parse(text) {
    const plain = text.replace(/[\s_]/g, "").replaceAll("\u2212", "-");
    const parts = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(plain);
    if (!parts || Math.abs(Number(parts[4] ?? 0)) > LARGEST_EXPONENT) {
      throw new Error(`“${text.slice(0, 40)}” is not a number such as -0.75 or 1e30.`);
    }
    const [, sign, whole, fraction, exponent = "0"] = parts;
    return new Decimal(BigInt(sign + whole + fraction), Number(exponent) - fraction.length);
  }

  /**
   * `factor` × 10^`power`, to the precision of a double, for a power of any size.
   * @param {number} factor
   * @param {number} power
   */
  static scaled(factor, power) {
    const whole = Math.floor(power);
    const { digits, exponent } = Decimal.parse((factor * 10 ** (power - whole)).toExponential(14));
    return new Decimal(digits, exponent + whole);
  }

  /** @param {Decimal} other */
  plus(other) {
    const [fine, coarse] = this.exponent < other.exponent ? [this, other] : [other, this];
    const shift = 10n ** BigInt(coarse.exponent - fine.exponent);
    return new Decimal(fine.digits + coarse.digits * shift, fine.exponent);
  }

  /** @param {Decimal} other */
  minus(other) {
    return this.plus(new Decimal(-other.digits, other.exponent));
  }

  /** @param {number} places after the point */
  rounded(places) {
    if (-this.exponent <= places) return this;
    const unit = 10n ** BigInt(-this.exponent - places);
    return new Decimal((this.digits + (this.digits < 0n ? -unit : unit) / 2n) / unit, -places);
  }

  /** The size as `mantissa` × 10^`power`, with a mantissa from 1 to 10, or 0. */
  #scientific() {
    const text = (this.digits < 0n ? -this.digits : this.digits).toString();
    return { mantissa: Number(`${text[0]}.${text.slice(1, 18)}`), power: this.exponent + text.length - 1 };
  }

  /** Of the size. */
  log10() {
    const { mantissa, power } = this.#scientific();
    return Math.log10(mantissa) + power;
  }

  /**
   * This × 10^`power`, for a result of ordinary size.
   * @param {number} power
   */
  toNumber(power) {
    if (this.digits === 0n) return 0;
    const size = this.#scientific();
    return (this.digits < 0n ? -size.mantissa : size.mantissa) * 10 ** (size.power + power);
  }

  toString() {
    if (this.exponent >= 0) return this.digits + "0".repeat(this.exponent);
    const negative = this.digits < 0n;
    const text = (negative ? -this.digits : this.digits).toString().padStart(1 - this.exponent, "0");
    let end = text.length;
    const point = end + this.exponent;
    while (end > point && text[end - 1] === "0") --end;
    return (negative ? "-" : "") + text.slice(0, point) + (end > point ? `.${text.slice(point, end)}` : "");
  }
}

/**
 * 10^`power` in short form, such as 250 or 1.5e300.
 * @param {number} power
 * @param {number} digits significant ones
 */
export function powerOfTen(power, digits) {
  const whole = Math.floor(power);
  if (whole < 5 && whole > -5) return String(Number((10 ** power).toPrecision(digits)));
  const mantissa = Number((10 ** (power - whole)).toPrecision(digits));
  return mantissa < 10 ? `${mantissa}e${whole}` : `1e${whole + 1}`;
}

/**
 * A setting of ordinary size, with no rounding noise.
 * @param {number} value
 * @param {number} places
 */
export function wordOf(value, places) {
  return String(Number(value.toFixed(places)));
}
