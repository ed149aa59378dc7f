/** The planes in which a brain is drawn, and the axes (0 for x, to 2 for z) that run across and up each. */
export const planes = {axial: [0, 1], sagittal: [1, 2], coronal: [0, 2]} as const;

export type Plane = keyof typeof planes;

/** The shadow that an atlas image casts on each plane: closed rings of points in millimetres, each "1,2 3,4 …". */
export type Silhouette = Record<Plane, string[]>;
