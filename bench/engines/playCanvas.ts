// Runs in the browser.
import * as pc from 'playcanvas';
import { createCity } from '../../examples/shared/city.js';
import { type App, compareApps, createCanvas, LENS, type Outcome, PAINTS, placesOf, type Setting } from './city.js';
import { cullPlayCanvas } from './recipes/playCanvas.js';

function createApp({ blocks, shadows = false }: Setting, isCulled: boolean): App {
  const canvas = createCanvas();
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false } });
  app.scene.ambientLight.set(0.3, 0.3, 0.3);
  const [eye, sun] = [new pc.Entity('', app), new pc.Entity('', app)];
  const lens = { fov: LENS.fovY * pc.math.RAD_TO_DEG, nearClip: LENS.near, farClip: LENS.far };
  const camera = eye.addComponent('camera', lens) as pc.CameraComponent;
  sun.addComponent('light', {
    castShadows: shadows,
    shadowDistance: 150,
    shadowResolution: 512,
    normalOffsetBias: 0.3,
  });
  sun.setEulerAngles(55, 50, 0);
  app.root.addChild(eye);
  app.root.addChild(sun);
  const paints = PAINTS.map((rgb) => {
    const material = Object.assign(new pc.StandardMaterial(), { diffuse: new pc.Color(rgb) });
    material.update();
    return material;
  });
  const box = pc.Mesh.fromGeometry(app.graphicsDevice, new pc.BoxGeometry());
  const [walls, props]: pc.MeshInstance[][] = [[], []];
  for (const { centre, size, paint } of placesOf(createCity(blocks))) {
    const [entity, instance] = [new pc.Entity('', app), new pc.MeshInstance(box, paints[paint])];
    entity.addComponent('render', { meshInstances: [instance], castShadows: shadows });
    entity.setLocalPosition(new pc.Vec3(centre));
    entity.setLocalScale(new pc.Vec3(size));
    app.root.addChild(entity);
    (size[1] > 4 ? walls : props).push(instance);
  }
  if (isCulled) cullPlayCanvas(app.scene, camera, walls, props);
  return {
    gl: canvas.getContext('webgl2') as WebGL2RenderingContext,
    render(position, target) {
      eye.setPosition(new pc.Vec3(position));
      eye.lookAt(new pc.Vec3(target));
      app.render();
    },
  };
}

export function measure(setting: Setting, isTimed: boolean): Outcome {
  return compareApps(createApp(setting, false), createApp(setting, true), isTimed);
}
