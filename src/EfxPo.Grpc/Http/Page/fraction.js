/** An exact number, not always in lowest terms. Every figure on the page is worked out with these. */
export class Fraction {
  /** @param {bigint} top @param {bigint} bottom Above zero. */
  constructor(top, bottom = 1n) {
    this.top = top;
    this.bottom = bottom;
  }

  /** @param {string} text Digits and perhaps a power of ten, such as `125e-1`. */
  static parse(text) {
    const [digits = 0n, power = 0n] = text.split('e').map(BigInt);
    return power < 0n ? new Fraction(digits, 10n ** -power) : new Fraction(digits * 10n ** power);
  }

  /** @param {Fraction} other */
  plus(other) {
    return new Fraction(this.top * other.bottom + other.top * this.bottom, this.bottom * other.bottom);
  }

  /** @param {Fraction} other */
  minus(other) {
    return this.plus(other.times(-1n));
  }

  /** @param {Fraction | bigint} factor */
  times(factor) {
    const other = typeof factor === 'bigint' ? new Fraction(factor) : factor;
    return new Fraction(this.top * other.top, this.bottom * other.bottom);
  }

  /** @param {Fraction} divisor Above zero. */
  over(divisor) {
    return new Fraction(this.top * divisor.bottom, this.bottom * divisor.top);
  }

  /** @param {Fraction} other @returns {number} The sign of this less the other. */
  compare(other) {
    return Math.sign(Number(this.top * other.bottom - other.top * this.bottom));
  }

  /** @param {bigint | null} limit Null for none. */
  atMost(limit) {
    return limit !== null && this.top > limit * this.bottom ? new Fraction(limit) : this;
  }

  reduced() {
    let [x, y] = [this.top < 0n ? -this.top : this.top, this.bottom];
    while (y !== 0n) {
      [x, y] = [y, x % y];
    }
    return new Fraction(this.top / x, this.bottom / x);
  }

  /** To three digits or so, after "≈" if that is not exact. For zero or more. */
  rounded() {
    return this.#toPlaces(Math.max(2, String(this.bottom / (this.top || this.bottom)).length + 1));
  }

  /** Exact if its decimals end, and else rounded. For zero or more. */
  toString() {
    // Decimals that end do so within as many places as the denominator has bits.
    const places = this.bottom.toString(2).length;
    return this.top * 10n ** BigInt(places) % this.bottom === 0n ? this.#toPlaces(places) : this.rounded();
  }

  /** @param {number} places */
  #toPlaces(places) {
    const scaled = this.top * 10n ** BigInt(places);
    const digits = String((2n * scaled + this.bottom) / (2n * this.bottom)).padStart(places + 1, '0');
    const decimals = digits.slice(-places).replace(/0+$/, '');
    return `${scaled % this.bottom === 0n ? '' : '≈'}${digits.slice(0, -places)}${decimals && '.'}${decimals}`;
  }
}
