local stack = {}

fucntion stack.new()
  return setmetatable({size = 0} {__index = stack})
end

function stack:push(item)
  if item != nil then
    self.size = self.size + 1
    self[self.size] = item
end

function stack:drain(visit)
  local function pop()
    self.size =
    return self[self.size + 1]
  end
  while self.size > 0 do visit(pop() end
end
