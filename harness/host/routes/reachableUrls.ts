import type { AddressInfo } from 'node:net';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';

/** The names that systems give to tunnels, and to the networks of containers and virtual machines. */
const VIRTUAL_ADAPTER =
  /^(u?tun|tap|wg|ppp|ipsec|zt|docker|br-|bridge|veth|virbr|vmnet|vbox|lx[cd]|cni|podman)|vpn|tailscale|wireguard|zerotier|nordlynx|virtual|vmware|hyper-v|wsl/i;
/** Home routers use the first; VPNs favour the last, and Docker the one between. */
const PRIVATE_RANGES = [/^192\.168\./, /^172\.(1[6-9]|2\d|3[01])\./, /^10\./];
const NO_LEASE = /^169\.254\./;

/** Lower for an address that a phone on the same Wi-Fi is likelier to reach. */
function rankOf(adapter: string, { address, netmask, mac }: NetworkInterfaceInfo): number {
  const isTunnel = netmask === '255.255.255.255' || mac === '00:00:00:00:00:00';
  const unlikely = isTunnel || VIRTUAL_ADAPTER.test(adapter) || NO_LEASE.test(address);
  const range = PRIVATE_RANGES.findIndex((pattern) => pattern.test(address));
  return (unlikely ? 10 : 0) + (range < 0 ? PRIVATE_RANGES.length : range);
}

/** The URLs of a listening server, the likeliest for a phone first. */
export function urlsOf({ address, port }: AddressInfo, token?: string, adapters = networkInterfaces()): string[] {
  const outward = Object.entries(adapters)
    .flatMap(([name, entries = []]) => entries.map((entry) => ({ ...entry, rank: rankOf(name, entry) })))
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .sort((a, b) => a.rank - b.rank);
  const everywhere = address === '0.0.0.0' || address === '::';
  const hosts = everywhere ? [...outward.map((entry) => entry.address), '127.0.0.1'] : [address];
  return hosts.map(
    (host) => `http://${host.includes(':') ? `[${host}]` : host}:${port}/${token ? `?token=${token}` : ''}`,
  );
}
