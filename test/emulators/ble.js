// Bindings for either noble library, with emulated devices in place of a radio.
import { EventEmitter } from 'node:events';

const ADVERTISING_MS = 20;

const servicesOf = ({ service, characteristics, moreServices }) => ({
  [service]: characteristics,
  ...moreServices,
});

/**
 * A device has `id`, `name`, `isOn`, `service`, `characteristics` (their UUIDs), `onWrite(uuid, bytes)` and
 * `onDisconnect()`, and may have `moreServices` (UUIDs by service), `onRequest(uuid, bytes)` and `onRead(uuid)`.
 * Calls named in `ignored` are not answered until `answerIgnored`. As on Windows, such an answer
 * comes whatever has become of the link, and it is fatal if the bindings have been stopped by then.
 */
export class EmulatedBindings extends EventEmitter {
  devices = [];
  ignored = new Set();
  isStarted = false;
  /** The UUIDs subscribed to, by the id of each connected device. */
  links = new Map();
  #state = 'poweredOn';
  #advertising = null;
  #unanswered = [];

  get isScanning() {
    return this.#advertising !== null;
  }

  setState(state) {
    this.#state = state;
    // As on macOS, links end with the adapter and no event says so.
    if (state !== 'poweredOn') this.#dropAll();
    if (this.isStarted) this.emit('stateChange', state);
  }

  /** From a device to the computer, if that has subscribed. */
  send(device, uuid, bytes) {
    if (this.links.get(device.id)?.has(uuid))
      this.emit(
        'read',
        device.id,
        Object.keys(servicesOf(device)).find((one) => servicesOf(device)[one].includes(uuid)),
        uuid,
        bytes,
        true,
      );
  }

  breakLink(device) {
    if (!this.links.delete(device.id)) return;
    device.onDisconnect();
    this.emit('disconnect', device.id, 8);
  }

  answerIgnored() {
    for (const [call, id] of this.#unanswered.splice(0)) {
      if (!this.isStarted) throw new Error(`${call} was answered into bindings that had been freed.`);
      const failure = new Error('Unreachable');
      if (call === 'connect') this.emit('connect', id, failure);
      else if (call === 'discoverServices') this.emit('servicesDiscover', id, [], failure);
      else if (call === 'discoverCharacteristics')
        this.emit('characteristicsDiscover', id, 'fe8d', [], failure);
      else this.emit(call, id, 'fe8d', 'absent', failure);
    }
  }

  // The rest is called by noble: @stoprocent's begins with `start`, @abandonware's with `init`.

  start() {
    this.startedBy = 'start';
    this.#begin();
  }

  init() {
    this.startedBy = 'init';
    this.#begin();
  }

  /** Links are left up, so that one which nobody closed can be seen. */
  stop() {
    this.isStarted = false;
  }

  startScanning() {
    const advertise = () => {
      for (const { id, name, service, isOn } of this.devices) {
        if (!isOn || this.links.has(id)) continue;
        // The name follows in the scan response.
        for (const advertisement of [{ serviceUuids: [service] }, { localName: name }])
          this.emit('discover', id, id, 'public', true, advertisement, -58, true);
      }
    };
    this.#advertising ??= setInterval(advertise, ADVERTISING_MS);
    this.#answer('startScanning', () => {
      this.emit('scanStart', false);
      advertise();
    });
  }

  stopScanning() {
    this.#stopAdvertising();
    this.#answer('stopScanning', () => this.emit('scanStop'));
  }

  connect(id) {
    this.isConnecting = true;
    if (this.ignored.has('connect')) this.#unanswered.push(['connect', id]);
    this.#answer('connect', () => {
      if (!this.isConnecting || !this.#device(id).isOn) return;
      this.isConnecting = false;
      this.links.set(id, new Set());
      this.emit('connect', id, null);
    });
  }

  cancelConnect() {
    this.isConnecting = false;
  }

  disconnect(id) {
    this.#answer('disconnect', () => this.breakLink(this.#device(id)));
  }

  discoverServices(id) {
    this.#overLink('discoverServices', id, (device) =>
      this.emit('servicesDiscover', id, Object.keys(servicesOf(device))),
    );
  }

  discoverCharacteristics(id, service) {
    this.#overLink('discoverCharacteristics', id, (device) => {
      const found = servicesOf(device)[service].map((uuid) => ({ uuid, properties: ['notify'] }));
      this.emit('characteristicsDiscover', id, service, found);
    });
  }

  notify(id, service, uuid, isOn) {
    this.#overLink('notify', id, () => {
      this.links.get(id)[isOn ? 'add' : 'delete'](uuid);
      this.emit('notify', id, service, uuid, isOn);
    });
  }

  write(id, service, uuid, bytes, withoutResponse) {
    // A characteristic takes one kind of write, and does not answer the other.
    const take = this.#device(id)[withoutResponse ? 'onWrite' : 'onRequest'];
    if (!take) return;
    this.#overLink('write', id, () => {
      this.emit('write', id, service, uuid);
      take(uuid, bytes);
    });
  }

  read(id, service, uuid) {
    this.#overLink('read', id, (device) => this.emit('read', id, service, uuid, device.onRead(uuid), false));
  }

  #begin() {
    this.isStarted = true;
    this.#answer('start', () => this.emit('stateChange', this.#state));
  }

  #device(id) {
    return this.devices.find((device) => device.id === id);
  }

  #answer(call, action) {
    if (!this.ignored.has(call)) setImmediate(action);
  }

  #overLink(call, id, action) {
    if (this.ignored.has(call)) this.#unanswered.push([call, id]);
    this.#answer(call, () => this.links.has(id) && action(this.#device(id)));
  }

  #stopAdvertising() {
    clearInterval(this.#advertising);
    this.#advertising = null;
  }

  #dropAll() {
    this.#stopAdvertising();
    for (const id of this.links.keys()) this.#device(id).onDisconnect();
    this.links.clear();
  }
}

/** What can befall any Bluetooth device. `send` notifies unless it is muted. */
export function mishapsOf(bindings, device) {
  let isMuted = false;
  return {
    send: (uuid, bytes) => isMuted || bindings.send(device, uuid, bytes),
    mute: () => void (isMuted = true),
    unmute: () => void (isMuted = false),
    unplug() {
      device.isOn = false;
      bindings.breakLink(device);
    },
    plugIn: () => void (device.isOn = true),
  };
}
