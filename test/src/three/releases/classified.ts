/**
 * Every public property that a release of three.js has given an object, a material or a renderer, by why culling is safe
 * with it. Before you add one, read what three.js does with it.
 */
export const CLASSIFIED: Record<string, Record<string, string>> = {
  object: {
    'Read by the cullers': `
      autoUpdate bindMatrix bindMatrixInverse boundingBox boundingSphere cameras castShadow center children
      clipIntersection clippingPlanes coordinateSystem count customDepthMaterial customDistanceMaterial customSort
      enabled environment far fog frustumCulled geometry instanceColor instanceCount instanceMatrix layers material
      matrix matrixAutoUpdate matrixWorld matrixWorldAutoUpdate matrixWorldInverse matrixWorldNeedsUpdate
      maxInstanceCount morphTargetInfluences morphTexture near overrideMaterial parent perObjectFrustumCulled pivot
      position projectionMatrix quaternion receiveShadow renderOrder reversedDepth scale sortObjects static visible`,
    'Tell the class': `
      isArrayCamera isBatchedMesh isBundleGroup isCamera isClippingGroup isGroup isInstancedMesh isLOD isLine isMesh
      isMultiViewCamera isObject3D isOrthographicCamera isPerspectiveCamera isPoints isScene isSkinnedMesh isSprite
      type`,
    'Reach the image only through a matrix that is read': `
      aspect bindMode bottom filmGauge filmOffset focus fov left projectionMatrixInverse right rotation top up view
      zoom`,
    'Applied by three.js to what it is given': `
      clipShadows index levels perCameraFrustumCulled transition version`,
    'Used only for velocity, where instances are left to three.js': `
      previousInstanceMatrix previousMorphTexture`,
    'Change no position and no depth': `
      animations background backgroundBlurriness backgroundIntensity backgroundRotation environmentIntensity
      environmentRotation morphTargetDictionary name unusedIndexCount unusedVertexCount userData uuid`,
  },
  material: {
    'Read by the cullers': `
      allowOverride alphaHash alphaTest alphaToCoverage blending clipIntersection clippingPlanes colorWrite
      depthFunc depthTest depthWrite displacementBias displacementMap displacementScale hardwareClipping lights
      linewidth polygonOffset polygonOffsetFactor polygonOffsetUnits side size sizeAttenuation stencilWrite
      stencilZFail stencilZPass transmission transparent version visible wireframe wireframeLinewidth`,
    'Tell the class': `
      isInstancedPointsNodeMaterial isLine2NodeMaterial isLineBasicMaterial isLineBasicNodeMaterial
      isLineDashedMaterial isLineDashedNodeMaterial isMaterial isMeshBasicMaterial isMeshBasicNodeMaterial
      isMeshDepthMaterial isMeshDistanceMaterial isMeshLambertMaterial isMeshLambertNodeMaterial
      isMeshMatcapMaterial isMeshMatcapNodeMaterial isMeshNormalMaterial isMeshNormalNodeMaterial
      isMeshPhongMaterial isMeshPhongNodeMaterial isMeshPhysicalMaterial isMeshPhysicalNodeMaterial
      isMeshStandardMaterial isMeshStandardNodeMaterial isMeshToonMaterial isMeshToonNodeMaterial isNodeMaterial
      isPointsMaterial isPointsNodeMaterial isRawShaderMaterial isShaderMaterial isShadowMaterial
      isShadowNodeMaterial isSpriteMaterial isSpriteNodeMaterial isVolumeNodeMaterial type`,
    'Judged as part of the shader that is compiled': `
      alphaTestNode anisotropyNode aoNode attenuationColorNode attenuationDistanceNode backdropAlphaNode
      backdropNode base castShadowNode castShadowPositionNode clearcoatNode clearcoatNormalNode
      clearcoatRoughnessNode clipping colorNode contextNode dashOffset dashScaleNode dashSize dashSizeNode dashed
      defaultAttributeValues defines depthNode depthPacking diffuseRoughnessNode dispersionNode emissiveNode envNode
      extensions fragmentNode fragmentShader gapSize gapSizeNode geometryNode glslVersion index0AttributeName
      iorNode iridescenceIORNode iridescenceNode iridescenceThicknessNode lightMapNode lightsNode lineColorNode
      lineWidth maskNode maskShadowNode metalnessNode mrtNode normalNode offsetNode opacityNode outputNode
      pointColorNode pointWidth pointWidthNode positionNode precision receivedShadowNode receivedShadowPositionNode
      retroreflectivityNode rotation rotationNode roughnessNode scale scaleNode scatteringAnisotropyNode
      scatteringEmissiveNode scatteringNode shadowNode shadowPositionNode sheenNode sheenRoughnessNode shininessNode
      sizeNode specularColorNode specularIntensityNode specularNode steps testNode thicknessAmbientNode
      thicknessAttenuationNode thicknessColorNode thicknessDistortionNode thicknessNode thicknessPowerNode
      thicknessScaleNode transmissionNode uniforms uniformsGroups uniformsNeedUpdate useAlphaToCoverage
      useAnisotropy useClearcoat useColor useDash useDiffuseRoughness useDispersion useIridescence
      useRetroreflection useSSS useSheen useTransmission useWorldUnits vertexNode vertexShader worldUnits`,
    'Matter only with a blending, a stencilWrite or an alphaTest, which are read': `
      alphaMap blendAlpha blendColor blendDst blendDstAlpha blendEquation blendEquationAlpha blendSrc blendSrcAlpha
      opacity premultipliedAlpha stencilFail stencilFunc stencilFuncMask stencilRef stencilWriteMask`,
    'Applied by three.js to what it is given': `
      clipShadows forceSinglePass shadowSide`,
    'Change no position and no depth': `
      anisotropy anisotropyMap anisotropyRotation aoMap aoMapIntensity attenuationColor attenuationDistance bumpMap
      bumpScale clearcoat clearcoatMap clearcoatNormalMap clearcoatNormalScale clearcoatRoughness
      clearcoatRoughnessMap color combine diffuseRoughness diffuseRoughnessMap dispersion dithering emissive
      emissiveIntensity emissiveMap envMap envMapIntensity envMapRotation flatShading fog gradientMap ior
      iridescence iridescenceIOR iridescenceMap iridescenceThicknessMap iridescenceThicknessMaximum
      iridescenceThicknessMinimum iridescenceThicknessRange lightMap lightMapIntensity linecap linejoin map matcap
      metalness metalnessMap name normalMap normalMapType normalScale reflectivity refractionRatio retroreflectivity
      roughness roughnessMap sheen sheenColor sheenColorMap sheenRoughness sheenRoughnessMap shininess specular
      specularColor specularColorMap specularIntensity specularIntensityMap specularMap thickness thicknessMap
      toneMapped transmissionMap userData uuid vertexColors wireframeLinecap wireframeLinejoin`,
  },
  renderer: {
    'Read by the cullers': `
      autoUpdate backend capabilities clippingPlanes contextNode coordinateSystem depth domElement drawingPipeline
      enabled highPrecision info library localClippingEnabled logarithmicDepthBuffer needsUpdate opaque properties
      shadowMap state toneMapping transmitted transparent type`,
    'Tell the class': `
      isRenderer isWebGLRenderer isWebGPURenderer`,
    'Seen through the cameras, the clears and the shaders that they lead to': `
      autoClear autoClearColor autoClearDepth autoClearStencil lighting nodes overrideNodes reversedDepthBuffer xr`,
    'Applied by three.js to what it is given': `
      frameAutoUpdate renderLists sortObjects`,
    'Change no position and no depth': `
      alpha compile currentColorSpace currentDithering currentSamples currentToneMapping debug dithering extensions
      initialized inspector isOutputTarget needsFrameBufferTarget outputColorSpace samples stencil
      toneMappingExposure transmissionResolutionScale`,
  },
};
