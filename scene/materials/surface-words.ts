/**
 * Words met in the names of layers, objects and materials, by what they mean: English with its CAD abbreviations,
 * German, French, Spanish, Italian, Portuguese, Dutch and the Nordic languages, then Russian, Japanese, Chinese and
 * Korean. Latin words are written without their accents. `*` stands for the rest of a word, as in German compounds,
 * and `?` for one letter. A plural in -s is implied.
 */
export const SURFACE_WORDS = {
  // Who and what is in the room
  audience:
    "audience* people crowd congregation spectator* occupied publi?um* zuschauer* publico pubblico publiek yleiso* " +
    "зрител* 観客 聴衆 观众 관객",
  orchestra: "orchestra orchest?r* orquest?a musician* choir chorus coro оркестр* オーケストラ 合唱 乐队",
  seats:
    "seat* chair* armchair* stall sofa* couch* upholster* *stuhl* *stuehl* sitz* siege* fauteuil* chaise* asiento* " +
    "butaca* silla poltron* sedi? sedute cadeira* stoel* stol stolar tuoli* istui* кресл* стул* " +
    "客席 座席 椅子 いす イス 座椅 좌석 객석 의자",
  pews: "pew bench* kirchenb?nk* banc banco panca panche скам* ベンチ 長椅子",
  furniture:
    "furn* desk* table shelf shelves cabinet* cupboard* wardrobe* locker* bookcase* *schrank armoire* armario* armadi? *mobel* *tisch meuble* mueble* mobili* мебель 家具 机 棚 가구",
  writingBoard:
    "whiteboard* blackboard* chalkboard* smartboard* wandtafel* schultafel* 黒板 ホワイトボード 黑板 白板 칠판",

  // Finishes
  acoustic: "ac?ustic* acustic* akusti* acoustique* absor* act акуст* 吸音 吸声 ソフト 흡음",
  perforated: "perf perfor* gelocht* перфор* 有孔 穿孔",
  diffuser: "diffus?r* diffuseur* difusor* qrd 拡散 扩散",
  wool: "*wool fiberglass fibreglass insulation *wolle laine lana минват* グラスウール ロックウール 岩綿 岩棉",
  foam: "foam* *schaum* mousse espuma поролон ウレタン",
  carpet:
    "carpet* rug cpt *teppich* moquet* tapis alfombra* tappet? tapijt matto ковер* ковро* カーペット 絨毯 じゅうたん 畳 地毯 카펫",
  fabric:
    "curtain* drape* velour* velvet* fabric cloth *vorhang* rideau* cortina* tend? gordijn* gardin* verho* штор* занавес* " +
    "カーテン 幕 緞帳 窗帘 커튼",
  glazedWall: "curtainwall* cwall storefront* カーテンウォール 幕墙",
  glass:
    "glass* glaz* mirror *glas verglas* verre vitr* *cristal* envidrac* beglaz* vidrio* vetr? vidro* lasi стекл* ガラス 硝子 鏡 玻璃 유리",
  plasterboard:
    "plasterboard* drywall* gypsum* gyp gwb sheetrock gipskarton* placo* pladur cartongesso гипсокартон* 石膏 せっこう 석고",
  plaster: "plaster* stuc* *putz platre* enduit* yeso intonac? reboco штукатур* 漆喰 しっくい プラスター モルタル 抹灰",
  brick:
    "brick* masonry *ziegel* mauerwerk* brique* ladrillo* matton? tijolo* baksteen teg?l tiili* кирпич* 煉瓦 レンガ れんが 砖 벽돌",
  blockwork: "blockwork cmu",
  concrete: "concret? conc cement* *beton* hormigon calcestruzzo бетон* コンクリート 混凝土 콘크리트",
  marble: "marble* granit* terrazzo marmo* marbre* мрамор* 大理石 御影 대리석",
  stone: "*stone* *stein pierre piedra pietra pedra камень 石",
  tiles: "tile tiling ceramic* *fliese* carrelage* azulejo* piastrell? плитк* タイル 瓷砖 타일",
  vinyl: "vinyl* lino linoleum pvc линолеум* リノリウム 塩ビ",
  parquet: "parquet* parket* паркет* フローリング",
  plywood: "ply plywood* sperrholz* фанер* 合板 ベニヤ",
  wood: "wood* *wood timber* oak maple birch pine walnut *holz* bois madera* legno madeira* hout* puu дерев* 木 목재",
  metal: "metal* steel* alumin* stahl* acier acero acciaio металл* 金属 鉄 鋼 钢",
  water: "water pool wasser eau agua acqua вода 水面 プール",
  grass: "grass lawn vegetation rasen gazon cesped трава 芝 草",
  soil: "soil terrain earth грунт 地面",

  // Parts of a building
  mullion: "mullion* meneau* montante* マリオン 方立",
  grid: "grid *raster* rejilla",
  partition: "partition* stud *trennwand* cloison* tabique* перегород* 間仕切",
  structure: "beam* girder* duct* plinth* display* *balken poutre* viga 梁",
  opening: "opening sky void offnung* ouverture* abertura* проем* 開口",
  grille: "grille vent ventilation luftung* решетк* ガラリ 換気",
  window:
    "window* skylight* wndw *fenster* fenetre* ventana* finestr? janela* raam fonster vindu* ikkuna* окн? 窓 窗 창문",
  door: "door* tur turen tuer* porte puerta* port? deur* dorr ovi двер* ドア 扉 建具 门",
  panel: "panel* reflect* reflekt* canopy lining wainscot* paneel* panneau* pannell? панел* 反射板 パネル",
  vault: "vault* dome cupola gewolbe* voute* boveda* свод* ヴォールト",
  ceiling:
    "ceil* clng clg roof* soffit* coffer* *decke decken* dach plafond* techo* soffitt? teto tak loft *katto* потол* " +
    "天井 屋根 天花 吊顶 천장",
  wall:
    "wall* *wall partition* column* cols pillar* *wand *wande mauer* mur muro paroi* pared* paret? muur vagg* vegg* *seina* " +
    "стен* 壁 柱 墙 牆 벽",
  stage: "stage* podium platform* *buhne* *buehne* escenario* palco* lava сцен* 舞台 ステージ 무대",
  floor:
    "floor* *floor flor flr slab stair* step aisle ground *boden* sol plancher* suelo* piso paviment? vloer* golv gulv " +
    "lattia* пол полы 床 階段 地板 바닥",

  // What is no room to listen in
  surroundings:
    "context* mass massing* neighbo* surround* site facade* umgebung* nachbar* baukorper* voisin* entorno contesto " +
    "окружен* 周辺 隣地 周边",
  service:
    "corridor* hallway* circulation stair* lift elevator* shaft* riser* duct* plenum void roof attic store storage " +
    "closet* toilet* wc parking garage* plant mechanical flur *treppe* schacht* lager* abstell* dachboden* dachraum* " +
    "couloir* escalier* comble* pasillo* escalera* corridoio коридор* лестни* чердак* 廊下 階段 倉庫 便所 走廊 복도",
} as const;

export type Meaning = keyof typeof SURFACE_WORDS;
