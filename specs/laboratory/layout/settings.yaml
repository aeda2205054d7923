margins: {left: 25, right: 15, top: 15, bottom: 18}
