/** An exact decimal: digits · 10^exponent. Every figure on the page is worked out with these. */
export class Decimal {
  /** @param {bigint} digits @param {number} exponent */
  constructor(digits, exponent = 0) {
    this.digits = digits;
    this.exponent = digits === 0n ? 0 : exponent;
  }

  /** @param {string} text A number as JavaScript writes one, such as `12.5` or `1e-7`. */
  static parse(text) {
    const [mantissa = '', power = '0'] = text.toLowerCase().split('e');
    const [whole = '', fraction = ''] = mantissa.split('.');
    return new Decimal(BigInt(whole + fraction), Number(power) - fraction.length);
  }

  /** @param {Decimal} other */
  plus(other) {
    const unit = Math.min(this.exponent, other.exponent);
    return new Decimal(this.#inUnit(unit) + other.#inUnit(unit), unit);
  }

  /** @param {Decimal} other */
  minus(other) {
    return this.plus(other.times(-1n));
  }

  /** @param {Decimal | bigint} factor */
  times(factor) {
    const other = typeof factor === 'bigint' ? new Decimal(factor) : factor;
    return new Decimal(this.digits * other.digits, this.exponent + other.exponent);
  }

  /** @param {Decimal} other @returns {number} The sign of this less the other. */
  compare(other) {
    return Math.sign(Number(this.minus(other).digits));
  }

  /** @param {Decimal} divisor @returns {string} The quotient to three digits or so, after "≈" if it is rounded. */
  over(divisor) {
    const unit = Math.min(this.exponent, divisor.exponent);
    const [top, bottom] = [this.#inUnit(unit), divisor.#inUnit(unit)];
    const places = Math.max(2, String(bottom / (top || bottom)).length + 1);
    const scaled = top * 10n ** BigInt(places);
    const rounded = new Decimal((2n * scaled + bottom) / (2n * bottom), -places);
    return `${scaled % bottom === 0n ? '' : '≈'}${rounded}`;
  }

  toString() {
    const places = Math.max(-this.exponent, 0);
    const text = String(this.#inUnit(-places)).replace('-', '').padStart(places + 1, '0');
    const fraction = text.slice(text.length - places).replace(/0+$/, '');
    return `${this.digits < 0n ? '-' : ''}${text.slice(0, text.length - places)}${fraction && '.'}${fraction}`;
  }

  /** @param {number} unit */
  #inUnit(unit) {
    return this.digits * 10n ** BigInt(this.exponent - unit);
  }
}
