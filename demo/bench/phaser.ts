import Phaser from 'phaser';
import {
  type Contender,
  finishWebGl,
  FIRST_COLOUR,
  HEIGHT,
  makeCanvas,
  makeDot,
  PERIOD,
  SCALE,
  SECOND_COLOUR,
  type Swarm,
  WIDTH,
} from './workload.js';

/** Sprites loop between their two points instead of wrapping, and blend from white to one tint. */
export async function phaserSwarm({ count, x0, x1, y0, y1, scaleDt, colourDt }: Swarm): Promise<Contender> {
  const canvas = makeCanvas();
  const scene = await new Promise<Phaser.Scene>((resolve) => {
    const config = {
      type: Phaser.WEBGL,
      canvas,
      parent: null,
      width: WIDTH,
      height: HEIGHT,
      banner: false,
      audio: { noAudio: true },
      render: { antialiasGL: false },
    };
    return new Phaser.Game({
      ...config,
      scene: {
        create(this: Phaser.Scene) {
          resolve(this);
        },
      },
    });
  });
  const { game } = scene;
  // The game starts its own loop just after it has made the scene.
  await new Promise((resolve) => setTimeout(resolve, 100));
  game.loop.stop();
  scene.textures.addCanvas('dot', makeDot());
  const { gl } = game.renderer as Phaser.Renderer.WebGL.WebGLRenderer;
  let previous = 0;
  return {
    canvas,
    build() {
      const layer = scene.add.spriteGPULayer('dot', count);
      const run = (
        base: number,
        end: number,
        duration: number,
        yoyo: boolean,
      ): Required<
        Pick<
          Phaser.Types.GameObjects.SpriteGPULayer.MemberAnimation,
          'base' | 'amplitude' | 'duration' | 'yoyo' | 'ease'
        >
      > => ({ base, amplitude: end - base, duration, yoyo, ease: 'Linear' });
      const [x, y, scale] = [run(0, 0, PERIOD, false), run(0, 0, PERIOD, false), run(SCALE[0], SCALE[1], 0, true)];
      const [alpha, tintBlend] = [run(FIRST_COLOUR[3], SECOND_COLOUR[3], 0, true), run(0, 1, 0, true)];
      const tint = 0x00cc00;
      // One object for every member, as Phaser's manual advises.
      const member = {
        x,
        y,
        rotation: run(0, 2 * Math.PI, PERIOD, false),
        scaleX: scale,
        scaleY: scale,
        alpha,
        tintBlend,
        tintTopLeft: tint,
        tintTopRight: tint,
        tintBottomLeft: tint,
        tintBottomRight: tint,
      };
      for (let at = 0; at < count; at++) {
        x.base = x0[at];
        x.amplitude = x1[at] - x0[at];
        y.base = y0[at];
        y.amplitude = y1[at] - y0[at];
        scale.duration = scaleDt[at];
        alpha.duration = tintBlend.duration = colourDt[at];
        layer.addMember(member);
      }
    },
    frame(time) {
      game.step(time, time - previous);
      previous = time;
    },
    finish: () => finishWebGl(gl),
    destroy() {
      game.destroy(true);
      game.step(previous, 0);
      gl.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}
