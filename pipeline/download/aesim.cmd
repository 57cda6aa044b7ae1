@"%~dp0program\node.exe" "%~dp0program\dist\pipeline\cli\main.js" %*
