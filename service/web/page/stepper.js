// The controls that step through a finished search.

import { button, input, part } from "./dom.js";

/** Milliseconds between the steps of a replay. */
const PACE = 900;

const slider = input("step");

export class Stepper {
  #timer = 0;
  #onStep;

  /** @param {(step: number) => void} onStep Steps count from 1. */
  constructor(onStep) {
    this.#onStep = onStep;
    slider.addEventListener("input", () => this.#choose(slider.valueAsNumber));
    button("back").addEventListener("click", () => this.#choose(slider.valueAsNumber - 1));
    button("forward").addEventListener("click", () => this.#choose(slider.valueAsNumber + 1));
    button("play").addEventListener("click", () => (this.#timer ? this.#pause() : this.#play()));
  }

  /** @param {number} steps With none, the controls are hidden. */
  offer(steps) {
    this.#pause();
    part("stepper").hidden = steps === 0;
    slider.max = String(steps);
    slider.value = slider.max;
  }

  /** @param {number} step */
  #choose(step) {
    this.#pause();
    this.#go(step);
  }

  /** @param {number} step */
  #go(step) {
    slider.valueAsNumber = step;
    if (slider.value === slider.max) this.#pause();
    this.#onStep(slider.valueAsNumber);
  }

  #play() {
    button("play").textContent = "Pause";
    this.#timer = setInterval(() => this.#go(slider.valueAsNumber + 1), PACE);
    this.#go(slider.value === slider.max ? 1 : slider.valueAsNumber + 1);
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    button("play").textContent = "Replay";
  }
}
