{
  "resourceType": "GMSprite",
  "name": "spr_door",
  "frames": [],
}
