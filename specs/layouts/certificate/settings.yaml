margins: {left: 24, right: 24, top: 26, bottom: 24}
size: 12
