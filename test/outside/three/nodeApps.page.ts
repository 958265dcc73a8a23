// Small apps that use the add-ons of WebGPURenderer.
import { CSMShadowNode } from 'three/addons/csm/CSMShadowNode.js';
import { ao } from 'three/addons/tsl/display/GTAONode.js';
import { Fn, mrt, normalView, output, pass, positionWorld, reflector, vec4 } from 'three/tsl';
import { Mesh, MeshBasicNodeMaterial, MeshLambertNodeMaterial, PlaneGeometry, RenderPipeline } from 'three/webgpu';
import { type App, SHADOWS, type World } from './app.js';

export const nodeApps: Record<string, (world: World) => App> = {
  CSMShadowNode({ sun }) {
    sun.castShadow = true;
    sun.shadow.shadowNode = new CSMShadowNode(sun, { cascades: 3, maxFar: 200 });
    return { options: SHADOWS };
  },
  GTAONode({ renderer, scene, camera, sun, houses, props }) {
    sun.castShadow = true;
    const material = new MeshLambertNodeMaterial({ colorNode: Fn(() => positionWorld.div(9).fract())() });
    for (const mesh of [...houses, ...props]) mesh.material = material;
    const scenePass = pass(scene, camera).setMRT(mrt({ output, normal: normalView }));
    const [color, depth, normal] = ['output', 'depth', 'normal'].map((name) => scenePass.getTextureNode(name));
    const pipeline = new RenderPipeline(renderer, vec4(color.rgb.mul(ao(depth, normal, camera).getTextureNode().r), 1));
    return { options: SHADOWS, render: () => pipeline.render() };
  },
  reflector({ scene, sun }) {
    sun.castShadow = true;
    const colorNode = reflector();
    const mirror = new Mesh(new PlaneGeometry(5, 80), new MeshBasicNodeMaterial({ colorNode }));
    scene.add(
      mirror
        .translateY(0.1)
        .rotateX(-Math.PI / 2)
        .add(colorNode.target),
    );
    return { options: SHADOWS };
  },
};
