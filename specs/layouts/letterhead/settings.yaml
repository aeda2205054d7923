margins: {left: 25, right: 15, top: 36}
font: New Computer Modern
size: 10
