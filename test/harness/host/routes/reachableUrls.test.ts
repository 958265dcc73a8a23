import { expect, test } from 'vitest';
import { urlsOf } from '../../../../harness/host/routes/reachableUrls.js';

const adapter = (address, more = {}) => [
  { address, family: 'IPv4', internal: false, netmask: '255.255.255.0', mac: '02:11:22:33:44:55', ...more },
];
const hostsOf = (adapters) => urlsOf({ address: '0.0.0.0', port: 80 }, 't', adapters).map((url) => new URL(url).host);

test.each([
  ['a VPN on macOS', { utun4: adapter('10.8.0.2'), en0: adapter('10.0.0.7') }, '10.0.0.7'],
  ['Docker on Linux', { docker0: adapter('172.17.0.1'), wlp2s0: adapter('10.1.2.3') }, '10.1.2.3'],
  ['WSL on Windows', { 'vEthernet (WSL)': adapter('192.168.64.1'), 'Wi-Fi': adapter('172.20.10.2') }, '172.20.10.2'],
  [
    'a tunnel of any name',
    { work: adapter('192.168.9.9', { netmask: '255.255.255.255' }), eth0: adapter('10.0.0.7') },
    '10.0.0.7',
  ],
  ['a cable with no lease', { eth0: adapter('169.254.3.4'), wlan0: adapter('192.168.1.20') }, '192.168.1.20'],
  ['two real networks', { eth0: adapter('10.0.0.7'), wlan0: adapter('192.168.1.20') }, '192.168.1.20'],
])('beside %s, the address that a phone can reach comes first', (_, adapters, expected) => {
  const hosts = hostsOf(adapters);
  expect([hosts[0], hosts.length, hosts[2]]).toEqual([expected, 3, '127.0.0.1']);
});
